// Draws an item that is one slice of its object. The object as a whole still shows only its
// frontmost surface.
#pragma once

#include "shaders/brush.h"
#include "shaders/camera/slices.h"

// Draws the slice's depth within an area. Then all of its triangles must be drawn once, and show
// where none of the object's slices that follow, up to `end`, is nearer.
void sliced_begin(Brush *brush, const Slices *slices, const SortItem *item, const SortItem *end,
                  Area area);
void sliced_add(Brush *brush, const Slices *slices, const SortItem *item);
void sliced_end(Brush *brush);
