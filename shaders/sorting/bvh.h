// A mesh's list of triangles, halved again and again. Part 0 is all of it, and part i has the
// halves 2 i + 1 and 2 i + 2. Needs no OpenGL.
#pragma once

#include "scenarios/scene/scene.h"

typedef struct {
    int first, count; // triangles
    Box box;          // around them
} BvhNode;

// The length from which an object spans so much of its scene that it may have to be drawn in parts.
static inline float bvh_long_object(const Scene *scene) {
    return box_radius(scene->bounds) / 4;
}

// How many parts there are, of all sizes.
int bvh_node_count(const Mesh *mesh);
// Reorders the triangles so that each part lies together. Lengths along the mesh's axes count by
// `scales`.
void bvh_arrange(Mesh *mesh, vec3s scales);
BvhNode *bvh_nodes(const Mesh *mesh);
