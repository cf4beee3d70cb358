// The models of the generated furniture.
#pragma once

#include "scenarios/modelling/primitives.h"

typedef struct {
    const char *kind;
    const Primitive *primitives;
    // Enough for 9,200 triangles, so that any 50 objects have the 460,000 of the original study.
    int segments;
} Design;

extern const Design furniture_designs[]; // ends with {0}
