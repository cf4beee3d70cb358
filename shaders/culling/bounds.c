#include "shaders/culling/bounds.h"

Bounds bounds_of_box(Box box, mat4s transform, float radius) {
    Bounds bounds = {.centre = glms_mat4_mulv3(transform, glms_vec3_center(box.low, box.high), 1)};
    for (int k = 0; k < 3; k++) {
        vec3s axis = glms_vec3(transform.col[k]);
        float scale = glms_vec3_norm(axis);
        bounds.axes[k] = glms_vec3_normalize(axis);
        bounds.half.raw[k] = scale * (box.high.raw[k] - box.low.raw[k]) / 2;
        bounds.radius = MAX(bounds.radius, scale * radius);
    }
    bounds.radius = MIN(bounds.radius, glms_vec3_norm(bounds.half));
    return bounds;
}

void bounds_corners(const Bounds *bounds, vec3s corners[8]) {
    corners[0] = bounds->centre;
    for (int k = 0; k < 3; k++) {
        vec3s step = glms_vec3_scale(bounds->axes[k], bounds->half.raw[k]);
        for (int i = 0; i < 1 << k; i++) {
            corners[i | 1 << k] = glms_vec3_add(corners[i], step);
            corners[i] = glms_vec3_sub(corners[i], step);
        }
    }
}

float bounds_distance(const Bounds *bounds) {
    vec3s outside;
    for (int k = 0; k < 3; k++)
        outside.raw[k] =
            glm_max(fabsf(glms_vec3_dot(bounds->centre, bounds->axes[k])) - bounds->half.raw[k], 0);
    return glms_vec3_norm(outside);
}
