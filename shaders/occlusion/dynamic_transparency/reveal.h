// A target that one frame reveals.
#pragma once

#include "shaders/culling/octagon.h"
#include "shaders/gl/geometry.h"

typedef struct {
    int object;
    PixelRect body;      // its footprint
    PixelRect area;      // that and its mask
    vec2s centre, radii; // of a circle or ellipse mask, in pixels
    PixelRect masked;    // the part of `area` that later objects reach, which needs its mask
    PixelRect shared;    // the part of `body` where other colours may get in, which needs its share
    Octagon opening;     // holds its mask more closely than `area`
    bool impenetrable;
    Span part;      // the triangles to draw, or none for all
    int page, x, y; // where the corner of `area` is in the atlas
} Reveal;

// Whether an object must stay opaque, given how far it is from the viewer.
static inline bool is_impenetrable(const SceneObject *object, const Bounds *eye) {
    return object->impenetrable_beyond < INFINITY &&
           bounds_distance(eye) >= object->impenetrable_beyond;
}
