// Rectangles on the screen with their corners cut off. They fit most shapes far better than areas.
#pragma once

#include "shaders/culling/bounds.h"

// The ranges of x, y, x + y and x - y, in pixels from the bottom left.
typedef struct {
    vec4s low, high;
} Octagon;

static inline vec4s octagon_coordinates(float x, float y) {
    return (vec4s){{x, y, x + y, x - y}};
}

static inline Octagon octagon_empty(void) {
    return (Octagon){glms_vec4_broadcast(INFINITY), glms_vec4_broadcast(-INFINITY)};
}

static inline Octagon octagon_of(PixelRect area) {
    return (Octagon){{{area.left, area.bottom, area.left + area.bottom, area.left - area.top}},
                     {{area.right, area.top, area.right + area.top, area.right - area.bottom}}};
}

static inline Octagon octagon_with(Octagon octagon, vec4s point) {
    return (Octagon){glms_vec4_minv(octagon.low, point), glms_vec4_maxv(octagon.high, point)};
}

static inline Octagon octagon_common(Octagon a, Octagon b) {
    return (Octagon){glms_vec4_maxv(a.low, b.low), glms_vec4_minv(a.high, b.high)};
}

static inline bool octagons_overlap(Octagon a, Octagon b) {
    Octagon common = octagon_common(a, b);
    return glms_vec4_min(glms_vec4_sub(common.high, common.low)) > 0;
}

// Unlike octagons_overlap, it also holds for an octagon without width.
static inline bool octagons_touch(Octagon a, Octagon b) {
    Octagon common = octagon_common(a, b);
    return glms_vec4_min(glms_vec4_sub(common.high, common.low)) >= 0;
}

// Holds every point within `margin` of the octagon.
static inline Octagon octagon_grown(Octagon octagon, float margin) {
    vec4s steps = {{margin, margin, GLM_SQRT2f * margin, GLM_SQRT2f * margin}};
    return (Octagon){glms_vec4_sub(octagon.low, steps), glms_vec4_add(octagon.high, steps)};
}

// Holds the pixels that lie in both. At least one of them must be finite.
static inline PixelRect octagons_common_area(Octagon a, Octagon b) {
    if (!octagons_overlap(a, b))
        return (PixelRect){0};
    Octagon common = octagon_common(a, b);
    vec4s low = common.low, high = common.high;
    PixelRect area = {floorf(glm_max(glm_max(low.x, (low.z + low.w) / 2),
                                     glm_max(low.z - high.y, low.w + low.y))),
                      floorf(glm_max(glm_max(low.y, (low.z - high.w) / 2),
                                     glm_max(low.z - high.x, low.x - high.w))),
                      ceilf(glm_min(glm_min(high.x, (high.z + high.w) / 2),
                                    glm_min(high.z - low.y, high.w + high.y))),
                      ceilf(glm_min(glm_min(high.y, (high.z - low.w) / 2),
                                    glm_min(high.z - low.x, high.x - low.w)))};
    return rect_empty(area) ? (PixelRect){0} : area;
}
