// A route thinned until a camera has a viewpoint for each of its corners in any one stretch.
#pragma once

#include "scenarios/scene/route.h"

typedef struct {
    Route *route;
    float *stations;  // for each of its corners, the distance along the original
    int most_corners; // in any one stretch
} Guide;

// Keeps the corners that matter most. A route that has few enough keeps all that turn.
Guide guide_along(const Route *original, float stretch, int most_corners);
void guide_release(Guide *guide);
// The distance along the guide that answers to one along the original.
float guide_place(const Guide *guide, float distance);
