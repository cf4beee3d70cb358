// The car's shell, in metres: it faces +Z and stands on the ground at Y = 0.
#pragma once

#include "scenarios/scene/mesh.h"

#define BODY_PAINT 0x9fb6cf
#define AXLE_HEIGHT 0.34f
#define AXLE_DISTANCE 1.36f // from the middle

typedef struct {
    Mesh *paintwork, *windows;
} Body;

Body body_build(void);
