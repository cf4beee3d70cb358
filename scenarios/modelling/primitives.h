// Things modelled as a table of simple solids, one to a row.
#pragma once

#include "scenarios/modelling/builder.h"

typedef enum {
    BLOCK = 1, // a: centre; b: size; radius: of its edges, or 0
    BALL,      // a: centre; b: radii
    ROD,       // from a to b, with flat ends; radius at a, and `other` at b
    LIMB,      // the same with round ends
    RING,      // a: centre; b: axis; radius, and `other` for its tube
} PrimitiveShape;

// Which mirror images a primitive has, besides itself.
typedef enum {
    ALONE = 0,
    SIDES = 1,   // left and right
    ENDS = 2,    // front and back
    CORNERS = 3, // all four
} Mirror;

// A table ends with {0}.
typedef struct {
    PrimitiveShape shape;
    uint32_t colour;
    Mirror mirror;
    float a[3], b[3];
    float radius, other;
    float tilt; // degrees about X, through a; positive leans the top towards +Z
    // It is drawn `copies` times, each moved by `step`, or with no step spread like spokes about X.
    int copies;
    float step[3];
} Primitive;

// Ends a row that is drawn `count` times, each a step of x, y and z further.
#define COPIES(count, ...) .copies = count, .step = {__VA_ARGS__}

void primitives_add(Builder *builder, const Primitive *primitives);
Mesh *primitives_mesh(const Primitive *primitives, int segments);
