// The border of a simple target, as a ring of quads along its contour. That needs no distance
// transform, and touches few pixels besides the border's own.
#pragma once

#include "shaders/context.h"

// Whether the object is such a one, and lies wholly in view. The quads of one that is not convex
// overlap, and must be combined by their minimum.
bool ring_fits(const RenderContext *context, int object);
// Adds its ring, `width` pixels wide, to quads whose vertex shader is ring.vert. It leaves out the
// quads that lie beside `wanted`.
void ring_add(Quads *quads, const RenderContext *context, int object, float width,
              PixelRect wanted);
