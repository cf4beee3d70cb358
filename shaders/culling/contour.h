// The contour of a small mesh on screen: the edges at which its front faces end. Its outline is a
// part of that, and all of it if the mesh is convex.
#pragma once

#include "scenarios/scene/mesh.h"

enum {
    MOST_CONTOUR_TRIANGLES = 512,
    MOST_CONTOUR_EDGES = 3 * MOST_CONTOUR_TRIANGLES
};

// Edge 3 t + k runs from corner k of triangle t to the next corner. For each edge this gives the
// one that runs back between the same points, or -1. NULL for a mesh that is large or two-sided.
int16_t *contour_find_twins(const Mesh *mesh);

// Each has the front faces on its left.
typedef struct {
    vec2s from, to;
    int next; // the side that starts where this one ends
} ContourSide;

// `places` start with the pixels of the mesh's vertices. Gives the number of sides.
int contour_trace(const Mesh *mesh, const int16_t *twins, const vec4s *places,
                  ContourSide sides[MOST_CONTOUR_EDGES]);
