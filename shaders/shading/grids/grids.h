// Baked light on meshes is kept in a box of nodes around each object, so it does not depend on how
// a mesh is divided into triangles, nor on how a camera divides it further. A node has six texels,
// for surfaces that face along each axis and against it. Only those near the surface are filled.
#pragma once

#include "scenarios/scene/scene.h"

enum {
    GRID_FACES = 6,
    MOST_GRID_NODES = 512 // along an axis
};

typedef struct {
    vec3s origin;  // of the first node, in the world
    vec3s axes[3]; // the object's own, of unit length, the longest side's first
    vec3s density; // nodes for each world unit
    int nodes[3];
    float cell; // the width that a cell should have
    int first;  // its place among all grids' texels, which run by x, y, z and then face
} Grid;

typedef struct {
    Grid *grids;    // one for each object
    bool *included; // false for one that moves or has no surface; its grid stays empty
    int count, texel_count;
} Grids;

// The same scene gives the same grids on every machine.
Grids *grids_new(const Scene *scene, int cells);
void grids_free(Grids *grids);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grids, grids_free)

void object_corners(const SceneObject *object, int triangle, vec3s corners[3]);

static inline int grid_face_size(const Grid *grid) {
    return grid->nodes[0] * grid->nodes[1] * grid->nodes[2];
}

// A direction of the world along the grid's axes.
static inline vec3s grid_direction(const Grid *grid, vec3s direction) {
    return XYZ(glms_vec3_dot(direction, grid->axes[0]), glms_vec3_dot(direction, grid->axes[1]),
               glms_vec3_dot(direction, grid->axes[2]));
}

// A point of the world in nodes from the first.
static inline vec3s grid_place(const Grid *grid, vec3s point) {
    vec3s place = grid_direction(grid, glms_vec3_sub(point, grid->origin));
    for (int k = 0; k < 3; k++)
        place.raw[k] = glm_clamp(place.raw[k] * grid->density.raw[k], 0, grid->nodes[k] - 1);
    return place;
}
