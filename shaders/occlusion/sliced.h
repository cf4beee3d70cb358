// Draws an item that is one slice of its object. The object as a whole still shows only its
// frontmost surface.
#pragma once

#include "shaders/gl/draw_batch.h"
#include "shaders/sorting/slices.h"

// Draws the slice's depth within an area. Then all of its triangles must be drawn once, and show
// where none of the object's slices that follow, up to `end`, is nearer.
void sliced_begin(DrawBatch *batch, const Slices *slices, const SortItem *item, const SortItem *end,
                  PixelRect area);
void sliced_add(DrawBatch *batch, const Slices *slices, const SortItem *item);
void sliced_end(DrawBatch *batch);
