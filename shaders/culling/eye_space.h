// A camera's map from the world to straightened eye space, which is all that culling and sorting
// know of it. camera/camera.h describes the functions.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/culling/cut_tree.h"

enum {
    BENT_REGION = -1
};

typedef struct {
    const void *state;
    bool rigid;
    bool (*straighten)(const void *state, vec3s *point);
    bool (*straighten_bounds)(const void *state, const Bounds *world, Bounds *eye);
    void (*straighten_mesh)(const void *state, const Mesh *mesh, mat4s transform,
                            const Bounds *world, vec4s *eye);
    void (*locate)(const void *state, mat4s transform, const Bounds *world, vec4s *points,
                   int *regions, int count);
    const CutTree *(*cut_tree)(const void *state, int object);
    float longest_edge;
} EyeSpace;
