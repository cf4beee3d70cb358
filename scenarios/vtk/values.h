// The words and values of a VTK file. Keywords are text; values are text or binary.
#pragma once

#include "base/error.h"
#include "base/io/binary.h"

#include <stdint.h>

typedef struct {
    const char *at, *end;
    bool binary;
    Location where;     // without a line in a binary legacy file
    bool little_endian; // only an XML file can be
} VtkCursor;

typedef struct {
    char text[257];
} VtkWord;

typedef struct {
    const char *name;
    enum {
        VTK_UNSIGNED = BINARY_UNSIGNED,
        VTK_SIGNED = BINARY_SIGNED,
        VTK_REAL = BINARY_REAL,
        VTK_BIT,
        VTK_STRING
    } kind;
    int size; // in bytes, for numbers
} VtkType;

// "" at the end of the file.
VtkWord vtk_word(VtkCursor *cursor);
bool vtk_word_is(VtkWord word, const char *keyword);
// Passes over the next word if it is this keyword.
bool vtk_take(VtkCursor *cursor, const char *keyword);
// Moves to the next line's start. Returns whether what it passed was blank.
bool vtk_end_line(VtkCursor *cursor);
bool vtk_count(VtkCursor *cursor, int64_t *count, GError **error);

const VtkType *vtk_type_named(const char *name); // or NULL
const VtkType *vtk_type(VtkCursor *cursor, GError **error);

// Passes over the values that follow a heading, all of which must be there. `first` is left at the
// first of them, for vtk_value.
bool vtk_pass_values(VtkCursor *cursor, const VtkType *type, int64_t count, VtkCursor *first,
                     GError **error);
double vtk_value(VtkCursor *cursor, const VtkType *type);
