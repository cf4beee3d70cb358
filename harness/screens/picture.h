// An image made ready for Cairo.
#pragma once

#include "base/io/image.h"
#include "harness/screens/canvas.h"

typedef struct Picture Picture;

Picture *picture_new(const Image *image);
void picture_free(Picture *picture); // NULL is allowed

// The size at one unit to a pixel, made smaller if need be to fit.
Area picture_fit(const Picture *picture, double width, double height);
void picture_draw(Picture *picture, const Canvas *canvas, Area area);
