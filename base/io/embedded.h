// Text files that the build compiles into the programs: shaders, SQL and style sheets.
#pragma once

typedef struct {
    const char *path; // relative to the folder of the target that embeds it
    const char *text;
} EmbeddedFile;

// The text at `path` in a list made by sightline_embed, or NULL.
const char *embedded_text(const EmbeddedFile *files, const char *path);
