// A generated river gorge, in metres. The river runs towards -Z, and its surface is at height 0.
#pragma once

#include "scenarios/scene/route.h"

#define GORGE_EYE_HEIGHT 9.0f

// Adds at least `triangles` of ground, and the water. Gives the route down the river.
Route *gorge_add(Scene *scene, int bends, int triangles, Random *random);
