// A picture as the display is to get it: opaque, and no larger than its place.
#pragma once

#include "base/io/image.h"

bool image_is_opaque(const Image *image);

// Lays it over an sRGB background, blending the stored values as a browser does. A smaller size
// takes each pixel's mean over the area that it covers, in linear light, so that fine detail keeps
// its brightness. Neither side may grow.
Image *image_flattened(const Image *image, const uint8_t background[3], int width, int height);
