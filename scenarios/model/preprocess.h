// What the formats share in getting a file ready for Assimp.
#pragma once

#include "base/error.h"

// Text in any common encoding as UTF-8.
char *model_decode(GBytes *bytes, const char *path, GError **error);
// Without spaces around its lines, and with LF after every one.
GBytes *model_tidy(const char *text);
// Both of these.
GBytes *model_text(GBytes *bytes, const char *path, GError **error);

// The error for a file that ends early. Gives NULL.
GBytes *model_cut_short(Location where, const char *sign, GError **error);
