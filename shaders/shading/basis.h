// Orthonormal bases, and cosine-weighted directions about them.
#pragma once

#include "scenarios/scene/geometry.h"

// Right-handed axes at right angles, with a given third.
typedef struct {
    vec3s across, up, along;
} Basis;

// `along` has unit length.
static inline Basis basis_along(vec3s along) {
    vec3s across = direction_of(glms_vec3_cross(fabsf(along.y) < 0.9f ? Y_AXIS : X_AXIS, along));
    return (Basis){across, glms_vec3_cross(along, across), along};
}

static inline vec3s basis_vector(const Basis *basis, float across, float up, float along) {
    vec3s flat = glms_vec3_muladds(basis->up, up, glms_vec3_scale(basis->across, across));
    return glms_vec3_muladds(basis->along, along, flat);
}

// Takes two numbers that are even in [0, 1) to directions as dense as their cosine with `along`.
static inline vec3s basis_scatter(const Basis *basis, float area, float turns) {
    vec2s flat = glms_vec2_scale(circle_point(turns), sqrtf(area));
    return basis_vector(basis, flat.x, flat.y, sqrtf(1 - area));
}
