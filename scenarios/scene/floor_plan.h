// What the walls of a floor plan do to lines of sight and to walkers.
#pragma once

#include "scenarios/scene/scene.h"

// Whether the straight way between two points passes through a wall.
bool floor_plan_blocks(const FloorPlan *plan, vec2s from, vec2s to);

// Where a walker ends up who heads for `to` and slides along any wall in the way, never nearer to
// it than `clearance`.
vec2s floor_plan_slide(const FloorPlan *plan, vec2s from, vec2s to, float clearance);
