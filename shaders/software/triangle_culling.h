// A distant mesh has far more triangles than pixels, and a software driver pays for each of them
// on one thread. This drops those that cover no pixel's centre or face away, at a fraction of
// that cost. The picture is the same.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"
#include "shaders/gl/draw_batch.h"

enum {
    MOST_KEPT_TRIANGLES = 1 << 20 // in a frame: the geometry's spare room
};

typedef struct TriangleCuller TriangleCuller;

// The geometry must be loaded, and its arena keeps the culler.
TriangleCuller *triangle_culler_new(const Geometry *geometry, const Scene *scene, const View *view,
                                    const EyeSpace *camera);

// Starts a frame, and frees the spare triangles that the last one stored.
void triangle_culler_begin(TriangleCuller *culler);
// As draw_batch_add, for drawing the planned frame at its own scale.
void triangle_culler_add(TriangleCuller *culler, DrawBatch *batch, int object);
// The same in two calls. The back is what is known to face away of a two-sided mesh: a shell's
// front hides most of it, so that it fails the depth test before it is shaded.
void triangle_culler_add_side(TriangleCuller *culler, DrawBatch *batch, int object, bool back);
// The same, for drawing only within an area.
void triangle_culler_add_within(TriangleCuller *culler, DrawBatch *batch, int object,
                                PixelRect area);

// What is left of one object. It holds until the culler is next used.
typedef struct {
    int *triangles; // the caller may reorder them
    int count;
    const vec4s *places; // the octagon coordinates of the mesh's vertices
} KeptTriangles;

// Fails if the object's pixels cannot be foretold, or if there is no room to store all of it.
bool triangle_culler_run(TriangleCuller *culler, int object, KeptTriangles *kept);
// Stores some of those triangles, each at most once, for draw_batch_add_span.
Span triangle_culler_store(TriangleCuller *culler, int object, const int *triangles, int count);
