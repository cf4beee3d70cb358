// The `details` of a question of the type map (mark a point) or path (pick a route's map).
#pragma once

#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route.h"

typedef struct {
    const FloorPlan *plan; // paths need none
    Viewpoint start;       // shown for orientation
    vec2s target;          // the true point; the tolerance is a share of the plan's width
    Route *const *paths;   // one for each option
} MapDetails;
