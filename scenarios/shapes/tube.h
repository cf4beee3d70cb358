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
// Cones along those points, `spacing` apart but at most one to a leg. A radius of 0 follows the
// tube's.
void shape_arrowheads(Builder *builder, const TubePoint *points, int count, float spacing,
                      float radius);
