// Where a medium may be in a frame.
#pragma once

#include "shaders/context.h"

typedef struct {
    PixelRect area;  // empty if none of it is in view
    float near, far; // depths, within the optics' own
} Extent;

// For a medium that fills a box of the world, in the planned frame.
Extent medium_extent(const RenderContext *context, Box box);
