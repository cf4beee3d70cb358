// Vertices are doubled at creases and seams. A joint stands for all of a mesh's at one place.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/gl/geometry.h"

typedef struct {
    uint32_t joint : 31;
    bool shared : 1; // another object has an added vertex there, and may be drawn with all its cuts
} Weld;

typedef struct {
    const CutTree *tree;   // or NULL, and then the rest is empty
    int roots;             // the triangles before it was cut
    Weld *welds;           // for each vertex
    vec3s *points;         // for each joint
    int count, root_count; // the joints that it had then come first
} Joints;

// For each object. The geometry's arena keeps them.
Joints *joints_find(const Geometry *geometry, const Scene *scene, const EyeSpace *camera);
