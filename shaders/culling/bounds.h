// Oriented boxes in space, and rectangles of pixels.
#pragma once

#include "scenarios/scene/scene.h"

// What lies both in an oriented box and in a ball about the same centre.
typedef struct {
    vec3s centre;
    vec3s axes[3]; // of unit length, at right angles, right-handed
    vec3s half;    // half the size along each axis
    float radius;
} Bounds;

// Of what lies in a box, and within `radius` of its middle, before the transform.
Bounds bounds_of_box(Box box, mat4s transform, float radius);
// Bit k of a corner's index says whether it lies at the high end of axis k.
void bounds_corners(const Bounds *bounds, vec3s corners[8]);
// From the origin to the nearest point of the box.
float bounds_distance(const Bounds *bounds);

// Half the length of the box's shadow on a unit direction.
static inline float bounds_reach(const Bounds *bounds, vec3s direction) {
    return bounds->half.x * fabsf(glms_vec3_dot(bounds->axes[0], direction)) +
           bounds->half.y * fabsf(glms_vec3_dot(bounds->axes[1], direction)) +
           bounds->half.z * fabsf(glms_vec3_dot(bounds->axes[2], direction));
}

// Of the greatest component; the first of several.
static inline int longest_axis(vec3s size) {
    return size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
}

// Pixels from the bottom left, as OpenGL counts them; `right` and `top` are just outside.
typedef struct {
    int left, bottom, right, top;
} PixelRect;

static inline bool rect_empty(PixelRect area) {
    return area.left >= area.right || area.bottom >= area.top;
}

static inline PixelRect rect_common(PixelRect a, PixelRect b) {
    return (PixelRect){MAX(a.left, b.left), MAX(a.bottom, b.bottom), MIN(a.right, b.right),
                       MIN(a.top, b.top)};
}

static inline PixelRect rect_union(PixelRect a, PixelRect b) {
    if (rect_empty(a) || rect_empty(b))
        return rect_empty(a) ? b : a;
    return (PixelRect){MIN(a.left, b.left), MIN(a.bottom, b.bottom), MAX(a.right, b.right),
                       MAX(a.top, b.top)};
}

static inline int rect_pixels(PixelRect area) {
    return rect_empty(area) ? 0 : (area.right - area.left) * (area.top - area.bottom);
}

static inline bool rects_overlap(PixelRect a, PixelRect b) {
    return (a.left < b.right) & (b.left < a.right) & (a.bottom < b.top) & (b.bottom < a.top);
}

static inline PixelRect rect_grown(PixelRect area, int margin) {
    return (PixelRect){area.left - margin, area.bottom - margin, area.right + margin,
                       area.top + margin};
}
