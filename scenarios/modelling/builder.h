// Gathers triangles into a mesh. scenarios/modelling/shapes.h adds whole solids.
#pragma once

#include "scenarios/scene/mesh.h"

// Change the last three fields at any time: they apply to what is added afterwards.
typedef struct {
    GArray *vertices, *indices;
    mat4s placement; // may stretch and mirror
    uint32_t colour; // sRGB, as 0xRRGGBB
    int segments;    // around a full circle
} Builder;

Builder builder_start(int segments); // white, and with no placement
// Hands over what was added and ends the builder. The caller sets `convex` and `two_sided`.
Mesh *builder_finish(Builder *builder);

uint32_t builder_vertex(Builder *builder, vec3s position, vec3s normal);
Vertex *builder_last_vertex(Builder *builder);
// Corners run anticlockwise seen from outside. A triangle with two in one place is left out.
void builder_triangle(Builder *builder, uint32_t a, uint32_t b, uint32_t c);
// Joins the last rows × columns vertices. Seen from outside, each row was added from left to
// right, and the rows from the bottom up.
void builder_grid(Builder *builder, int rows, int columns);

// A colour written as 0xRRGGBB, for SceneObject.colour.
vec3s colour_from_hex(uint32_t colour);
