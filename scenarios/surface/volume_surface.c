#include "scenarios/surface/volume_surface.h"

#include "scenarios/volume/transfer.h"

// Of the longest side: the most that may lie between a quarter and three quarters of the light.
static const float THICKEST_SURFACE = 0.04f;

// Trilinear, at a place in the block's unit cube.
static float sample_at(const Volume *volume, vec3s place) {
    float sum = 0;
    for (int corner = 0; corner < 8; corner++) {
        size_t index = 0;
        float weight = 1;
        for (int axis = 2; axis >= 0; axis--) {
            int size = volume->size[axis], upper = corner >> axis & 1;
            float at = glm_clamp(place.raw[axis] * size - 0.5f, 0, size - 1.0f);
            int below = (int)at;
            index = index * size + MIN(below + upper, size - 1);
            weight *= upper ? at - below : 1 - (at - below);
        }
        sum += weight * volume->samples[index];
    }
    return sum;
}

static vec3s gradient_at(const Volume *volume, mat4s to_block, vec3s place) {
    vec3s slope = ORIGIN;
    for (int axis = 0; axis < 3; axis++) {
        vec3s step = ORIGIN;
        step.raw[axis] = 1.0f / volume->size[axis];
        slope.raw[axis] = (sample_at(volume, glms_vec3_add(place, step)) -
                           sample_at(volume, glms_vec3_sub(place, step))) *
                          volume->size[axis];
    }
    return direction_of(glms_mat3_mulv(glms_mat4_pick3t(to_block), slope));
}

float volume_surface(const Volume *volume, vec3s origin, vec3s direction, vec3s *normal) {
    mat4s placement = volume_placement(volume), to_block = glms_mat4_inv(placement);
    vec3s start = glms_mat4_mulv3(to_block, origin, 1);
    vec3s along = glms_mat4_mulv3(to_block, direction, 0);
    float longest = glms_vec3_max(glms_decompose_scalev(placement));
    float step = longest / MAX(volume->size[0], MAX(volume->size[1], volume->size[2]));
    float entry = box_hit((Box){ORIGIN, XYZ(1, 1, 1)}, start, along), passing = 1;
    float quartiles[] = {INFINITY, INFINITY, INFINITY};
    for (int i = 0, found = 0; isfinite(entry) && found < 3; i++) {
        vec3s place = glms_vec3_muladds(along, entry + (i + 0.5f) * step, start);
        if (glms_vec3_min(place) < 0 || glms_vec3_max(place) > 1)
            break;
        float opacity = transfer_at(&volume->transfer, sample_at(volume, place)).opacity;
        passing *= opacity > 0 ? powf(1 - opacity, 100 * step / longest) : 1;
        while (found < 3 && passing <= 0.75f - 0.25f * found)
            quartiles[found++] = entry + (i + 0.5f) * step;
    }
    *normal = ORIGIN;
    if (quartiles[2] - quartiles[0] <= fmaxf(THICKEST_SURFACE * longest, 1.5f * step))
        *normal = gradient_at(volume, to_block, glms_vec3_muladds(along, quartiles[1], start));
    if (glms_vec3_dot(*normal, direction) > 0)
        *normal = glms_vec3_negate(*normal);
    return quartiles[1];
}
