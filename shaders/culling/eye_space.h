// A camera's map from the world to straightened eye space, in which its rays are straight lines
// from the origin and the viewer looks along -Z. It is all that culling and sorting know of it.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/culling/cut_tree.h"

enum {
    BENT_REGION = -1
};

typedef struct {
    const void *state; // the camera's, which the renderer fills in
    bool rigid;        // it only moves and turns the world, so what is flat or convex stays so
    vec3s (*straighten)(const void *state, vec3s point);
    // Gives bounds that hold every straightened point of `world`.
    Bounds (*straighten_bounds)(const void *state, const Bounds *world);

    // The rest spare a software driver needless triangles under a camera that is not rigid, and may
    // be left out.

    // Straightens all vertices of a mesh that the transform puts within `world`.
    void (*straighten_mesh)(const void *state, const Mesh *mesh, mat4s transform,
                            const Bounds *world, vec4s *eye);
    // Straightens points in place, which the transform puts within `world`. Those that get the same
    // region, other than BENT_REGION, lie in a convex one that has an affine map.
    void (*locate)(const void *state, mat4s transform, const Bounds *world, vec4s *points,
                   int *regions, int count);
    // How the camera's `subdivide` cut an object, or NULL.
    const CutTree *(*cut_tree)(const void *state, int object);
    float longest_edge; // that it leaves, in the world, not counting any height that stays straight
} EyeSpace;

static inline vec3s eye_point(const EyeSpace *eye, vec3s world) {
    return eye->straighten(eye->state, world);
}

static inline Bounds eye_bounds(const EyeSpace *eye, const Bounds *world) {
    return eye->straighten_bounds(eye->state, world);
}
