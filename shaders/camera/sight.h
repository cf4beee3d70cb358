// The pinhole from which every camera's rays start.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/gl/program.h"

typedef struct {
    vec3s position;
    mat4s to_eye, projection;
} Sight;

Sight sight_from(Viewpoint viewpoint, mat4s projection);
// Those of camera/sight.glsl.
void sight_set_uniforms(const Sight *sight, GLuint program);

// The same bounds after a map that only moves and turns.
static inline Bounds bounds_moved(const Bounds *bounds, mat4s map) {
    Bounds moved = *bounds;
    moved.centre = glms_mat4_mulv3(map, bounds->centre, 1);
    for (int k = 0; k < 3; k++)
        moved.axes[k] = glms_mat4_mulv3(map, bounds->axes[k], 0);
    return moved;
}
