// What follows from a mesh's faces. Each takes time in proportion to their number.
#pragma once

#include "scenarios/model/model_mesh.h"

enum {
    MOST_CONCAVE_CORNERS = 4096
};

// Adds a polygon of `count` vertices as triangles. False if it is concave and has too many corners.
bool faces_add_polygon(ModelMesh *mesh, const uint32_t *corners, int count);
// Smooth across edges of up to 35 degrees, and sharp at the others.
void faces_make_normals(ModelMesh *mesh);
// Whether it has no holes and faces outwards, so that no back of a face shows from outside.
bool faces_enclose(const ModelMesh *mesh);
