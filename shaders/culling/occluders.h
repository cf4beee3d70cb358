// The large upright rectangles in a mesh's surface: the stretches of wall between its doorways.
#pragma once

#include "scenarios/scene/mesh.h"

// In the mesh's coordinates. Its front is towards across x up.
typedef struct {
    vec3s centre;
    vec3s across, up; // half of each side
} Occluder;

// Appends them to an array of Occluder. It finds rectangles that run along the mesh's axes and are
// made of tiles, each two triangles in a row; any other surface just gives none.
void occluders_find(const Mesh *mesh, GArray *occluders);
