// The text of a lab's own shader: which function it defines, and which of its uniforms are
// settings. Needs no OpenGL. docs/own-shaders.md is the manual.
#pragma once

#include "base/arena.h"
#include "base/settings/settings.h"

#include <cglm/struct.h>

#define OWN_ENDING ".glsl"

enum {
    MOST_PICTURES = 8, // of one shader
    MOST_UNIFORMS = 64,
};

typedef union {
    double number; // or a boolean
    vec3s colour;  // linear
} OwnValue;

typedef struct {
    // A picture is a SETTING_PATH, and a colour a SETTING_TEXT.
    Setting row;
    const char *variable; // its name in `text`
    OwnValue initial;
    int line;
} OwnUniform;

typedef struct OwnShader {
    const char *name; // the file's, without its ending
    const char *path; // of an example, its place among the embedded files
    bool is_example;
    bool shades, is_effect; // it defines shade(), or effect()
    bool pointwise; // as an effect, it looks only at its own pixel, and not at where that is
    // Line for line as written, but without comments, and with OWN_PREFIX before every name that it
    // declares at the top level, so that none clashes with the renderer's.
    const char *text;
    const OwnUniform *uniforms;
    int uniform_count;
} OwnShader;

// Lives in the arena.
OwnShader *own_shader_parse(Arena *arena, const char *text, const char *path, GError **error);
