// What each of the conditions must look like on any driver. A reference holds the mean colours of
// blocks of pixels, since drivers may differ by a pixel along an edge. They are in references.txt,
// which `sightline doctor --offscreen --write-references FILE` writes; the tests hold it against
// three drivers.
#pragma once

#include "base/io/image.h"

enum {
    REFERENCE_WIDTH = 96,
    REFERENCE_HEIGHT = 72
};

// The line of references.txt for a picture of that size.
char *reference_line(const char *condition, const Image *picture);
bool reference_compare(const char *condition, const Image *picture, GError **error);
