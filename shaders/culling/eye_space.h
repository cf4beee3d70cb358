// A camera's map from the world to straightened eye space, which is all that culling and sorting
// know of it. camera/camera.h describes the functions.
#pragma once

#include "shaders/culling/bounds.h"

typedef struct {
    const void *state;
    bool rigid;
    bool (*straighten)(const void *state, vec3s *point);
    bool (*straighten_bounds)(const void *state, const Bounds *world, Bounds *eye);
    void (*straighten_mesh)(const void *state, const Mesh *mesh, mat4s transform,
                            const Bounds *world, vec4s *eye);
} EyeSpace;
