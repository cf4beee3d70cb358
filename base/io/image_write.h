// Writes a picture in the format that its file's ending names.
#pragma once

#include "base/io/image.h"

// Refuses an ending that names no format that is written, or one without transparency if that is
// needed. A name without an ending gets PNG.
bool image_check_ending(const char *path, bool transparent, GError **error);
bool image_write(const Image *image, const char *path, GError **error);
