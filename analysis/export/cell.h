// Text and names that other programs read unharmed. The guard is a leading apostrophe.
#pragma once

#include <glib.h>
#include <stdbool.h>

// Whether a number written from this text gives the same text back: 7 and -2.5, not 007 or 1e3.
bool cell_is_plain_number(const char *text);

// Sets `guarded` to the text, with a guard if a spreadsheet would run it as a formula. `for_excel`
// also guards what Excel would turn into another number or a date.
void cell_guard(GString *guarded, const char *text, bool for_excel);

// A column name that SPSS and JASP accept.
// A letter, then letters, digits and underscores, up to 64 bytes and no keyword. It differs, in any
// letter case, from the names that `used` has seen; that set frees its keys with g_free.
char *variable_name(const char *wish, GHashTable *used);
