// What the renderer works out about a mesh, once, to cull and bound the objects that use it.
#pragma once

#include "scenarios/scene/mesh.h"

enum {
    PROBE_GRID = 32, // cells along each side of a mesh's box
    RUN_TRIANGLES = 4
};

// A large upright rectangle in a mesh's surface, such as the stretch of wall between two doorways.
// In the mesh's coordinates. Its front is towards across x up.
typedef struct {
    vec3s centre;
    vec3s across, up; // half of each side
} Occluder;

typedef struct {
    float radius;      // from the middle of its box to its farthest vertex
    GArray *occluders; // of Occluder
    // Of vec3s: points whose convex hull holds the mesh, if each may move by `slack` along each
    // axis. The box runs from -1 to 1. They are a small mesh's vertices, or else cells of a grid.
    GArray *probes;
    float slack;
    // For each run of RUN_TRIANGLES triangles, whether they all lie on the mesh's convex hull, so
    // that no other part of it can hide them.
    bool *outer;
    int16_t *twins; // see contour.h; or NULL
} MeshInfo;

MeshInfo *mesh_info_new(const Mesh *mesh);
void mesh_info_free(MeshInfo *info);
