// Vertices are doubled at creases and seams. Welding numbers a cut mesh's distinct positions.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/gl/geometry.h"

typedef struct {
    uint32_t position : 31;
    bool shared : 1; // another object has an added vertex there, and may be drawn with all its cuts
} Weld;

typedef struct {
    const CutTree *tree;   // or NULL, and then the rest is empty
    int roots;             // the triangles before it was cut
    Weld *welds;           // for each vertex
    vec3s *points;         // for each position
    int count, root_count; // the positions that it had then come first
} WeldedMesh;

// For each object. The geometry's arena keeps them.
WeldedMesh *welded_meshes_new(const Geometry *geometry, const Scene *scene, const EyeSpace *camera);
