// The models of the generated furniture.
#pragma once

#include "scenarios/modelling/pieces.h"

typedef struct {
    const char *kind;
    const Piece *pieces;
    // Enough for 9,200 triangles, so that any 50 objects have the 460,000 of the original study.
    int segments;
} Design;

extern const Design furniture_designs[]; // ends with {0}
