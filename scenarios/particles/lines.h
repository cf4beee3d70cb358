// Text a line and a word at a time.
#pragma once

#include "base/io/text_file.h"

typedef struct {
    TextStream *stream;
    GString *text;
    size_t offset;
    Location where; // of the last line given
    bool unended;   // that line is the file's last, and has no line end
} Lines;

// Takes over the stream.
Lines *lines_new(TextStream *stream, const char *path);
void lines_free(Lines *lines);

// The next line without trailing spaces, which may be changed and holds until the next call; NULL
// at the end. False for an error.
bool lines_next(Lines *lines, char **line, GError **error);
// The same, passing over blank lines and leading spaces.
bool lines_next_filled(Lines *lines, char **line, GError **error);

// Cuts the line into words, stores the first `most`, and returns how many there are in all.
int words_split(char *line, char **words, int most);
// Also takes NaN, infinity and Fortran's 1.5D3.
bool word_to_number(const char *word, double *number);

// The start of a text, for messages.
typedef struct {
    char text[4 * 40 + 4];
} Excerpt;

Excerpt word_excerpt(const char *word);
