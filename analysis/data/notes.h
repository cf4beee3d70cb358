// Sentences that go with a result: what was left out, assumed or found wanting. And their wording.
#pragma once

#include <glib.h>

GPtrArray *notes_new(void);
// Adds the sentence unless it is there already.
void notes_add(GPtrArray *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);
void notes_add_all(GPtrArray *notes, const GPtrArray *others);
// Prints them on standard error. `part` is that of a split, or "".
void notes_say(const GPtrArray *notes, const char *part);

// A list of texts that ends with NULL.
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

// For "%d row%s".
static inline const char *plural(int count) {
    return count == 1 ? "" : "s";
}

// Appends an item to a list, after the separator unless it is the first.
void list_append(GString *list, const char *separator, const char *format, ...) G_GNUC_PRINTF(3, 4);
