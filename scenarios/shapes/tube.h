// A tube swept along a polyline.
#pragma once

#include "scenarios/modelling/builder.h"

typedef struct {
    vec3s centre;
    float radius;
    uint32_t colour;
} TubePoint;

// Closed at both ends. There are at least two points, and no two neighbours in one place.
void shape_tube(Builder *builder, const TubePoint *points, int count);
