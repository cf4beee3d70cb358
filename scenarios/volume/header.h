// The text headers of NRRD and MetaImage files: lines, and the fields on them.
#pragma once

#include "base/arena.h"
#include "base/error.h"

#include <stdint.h>

typedef struct {
    const char *name, *value;
    Location where;
} Field;

typedef struct {
    Arena *arena;
    const char *text;
    size_t size, place;
    bool transcoded; // so `place` is no place in the file
    bool abridged;   // the file goes on beyond `size`
    Location where;  // of the last line
    GHashTable *fields;
} Header;

// The bytes and the path must outlive the header.
Header *header_open(GBytes *bytes, const char *path, GError **error);
void header_close(Header *header);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Header, header_close)

// The next line, trimmed and in UTF-8, or NULL at the end of the file. One of only spaces is passed
// over, so that "" is a line with nothing on it at all. False for an error.
bool header_next_line(Header *header, char **line, GError **error);
// Keeps a field of the last line. The texts must live as long as that line.
bool header_add(Header *header, const char *name, const char *value, GError **error);

// Names and choices match without regard to letter case, spaces and hyphens.
bool header_is_among(const char *name, const char *const *names);
const Field *header_field(const Header *header, const char *name); // or NULL
// The first of these that there is, or NULL.
const Field *header_first_field(const Header *header, const char *const *names);
const Field *header_require(const Header *header, const char *name, GError **error);

// The value split at spaces, commas and brackets.
char **field_words(const Field *field);
// Exactly `count` such words, all numbers. NaN is one.
bool field_numbers(const Field *field, double *numbers, int count, GError **error);
// One whole number. Leaves it as it is for a field that is NULL.
bool field_whole(const Field *field, int64_t least, int64_t *number, GError **error);
// The place of the value among choices, each of which may be several words parted by '|'; or -1.
int field_choice(const Field *field, const char *const *choices, GError **error);
