// A ZIP archive without compression, written as a stream. Its bytes depend on its content alone.
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct Archive Archive;

// The stream must be able to seek. Failures to write show in its error flag.
Archive *archive_begin(FILE *stream);
// Ends any earlier entry.
void archive_add_entry(Archive *archive, const char *name);
void archive_write(Archive *archive, const char *text);
// Frees the archive. False if it grew past the format's 4 GiB.
bool archive_end(Archive *archive);

// Whether the file starts as one written here does, with this entry. Saving from another program
// compresses and dates the entries.
bool archive_is_own(const char *path, const char *first_entry);
