// Of a solid object, only the triangles that an earlier mask reaches need a place in the order.
// Telling them apart pays with a software driver, where triangles are culled anyway.
#pragma once

#include "shaders/context.h"

typedef struct {
    uint64_t frame; // for which the rest holds
    Span opaque;
    Span outer, inner; // those that are blended: on the mesh's hull, and elsewhere
    PixelRect area;    // holds the pixels of these two
} Split;

// Leaves the split as it was, and gives false, if the object must be blended whole.
bool split_object(Split *split, RenderContext *context, int object, const Octagon *masks,
                  int mask_count);
