#include "scenarios/surface/volume_surface.h"

#include "scenarios/volume/transfer.h"

// Of the longest side: the most that may lie between a quarter and three quarters of the light.
static const float THICKEST_SURFACE = 0.04f;

// Trilinear, at a place in the block's unit cube.
static float sample_at(const Volume *volume, vec3s place) {
    const float *corner = volume->samples;
    ptrdiff_t stride = 1, next[3];
    float part[3], rows[4];
    for (int axis = 0; axis < 3; axis++) {
        int size = volume->size[axis];
        float at = CLAMP(place.raw[axis] * size - 0.5f, 0, size - 1.0f);
        int below = (int)at;
        corner += below * stride;
        next[axis] = below + 1 < size ? stride : 0;
        part[axis] = at - below;
        stride *= size;
    }
    for (int i = 0; i < 4; i++) {
        const float *row = corner + (i & 1) * next[1] + (i >> 1) * next[2];
        rows[i] = glm_lerp(row[0], row[next[0]], part[0]);
    }
    return glm_lerp(glm_lerp(rows[0], rows[1], part[1]), glm_lerp(rows[2], rows[3], part[1]),
                    part[2]);
}

static float clear_up_to(const Transfer *transfer) {
    float value = -INFINITY;
    for (int i = 0; i < transfer->count && transfer->stops[i].opacity == 0; i++)
        value = transfer->stops[i].value;
    return value;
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

VolumeProbe volume_probe(const Volume *volume) {
    mat4s placement = volume_placement(volume);
    float longest = glms_vec3_max(glms_decompose_scalev(placement));
    return (VolumeProbe){volume, glms_mat4_inv(placement), longest,
                         longest / MAX(volume->size[0], MAX(volume->size[1], volume->size[2])),
                         clear_up_to(&volume->transfer)};
}

float volume_surface(const VolumeProbe *probe, vec3s origin, vec3s direction, vec3s *normal) {
    const Volume *volume = probe->volume;
    mat4s to_block = probe->to_block;
    vec3s start = glms_mat4_mulv3(to_block, origin, 1);
    vec3s along = glms_mat4_mulv3(to_block, direction, 0);
    float longest = probe->longest, step = probe->step;
    float entry = box_hit((Box){ORIGIN, XYZ(1, 1, 1)}, start, along), passing = 1;
    float quartiles[] = {INFINITY, INFINITY, INFINITY};
    for (int i = 0, found = 0; isfinite(entry) && found < 3; i++) {
        vec3s place = glms_vec3_muladds(along, entry + (i + 0.5f) * step, start);
        if (glms_vec3_min(place) < 0 || glms_vec3_max(place) > 1)
            break;
        float value = sample_at(volume, place);
        float opacity = value > probe->clear ? transfer_at(&volume->transfer, value).opacity : 0;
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
