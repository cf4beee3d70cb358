// Which pixels of a picture show its figure.
#pragma once

#include "base/io/image.h"

// One for each pixel; free it. The background is what is transparent, or else what has the colour
// of all four corners and is joined to one. So a highlight, or the inside of an outline, is figure.
bool *image_silhouette(const Image *image);
