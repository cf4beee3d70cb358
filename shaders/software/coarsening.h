// A bending camera cuts long triangles wherever a bend could be, but in one frame most of them lie
// where it only moves and shears the world. A software driver pays for each. This draws those
// uncut, stitched to their finer neighbours, and drops what cannot show. The picture is the same.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"
#include "shaders/gl/geometry.h"

typedef struct Coarsener Coarsener;

// The geometry must be loaded, and its arena keeps the result.
Coarsener *coarsener_new(const Geometry *geometry, const Scene *scene, const View *view,
                         const EyeSpace *camera);
// Lists an object's triangles for the planned frame, by indices into the whole vertex buffer, and
// gives their number. That is no more than its mesh has, or -1 if the object is better left alone.
int coarsener_run(Coarsener *coarsener, int object, uint32_t *indices);
