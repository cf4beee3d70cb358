// A floor plan, and what its walls do to lines of sight and to walkers.
#pragma once

#include "scenarios/scene/scene.h"

// Points on the floor plan are (x, z) of the world; -Z is up on the map.
typedef struct {
    vec2s from, to;
} WallLine;

typedef struct {
    vec2s low, high; // the outer walls
    WallLine *walls; // with gaps for the doorways
    int wall_count;
    vec2s *rooms; // the middle of each room
    int room_count;
    bool solid; // the walls are closed outlines, end to end, which a walker cannot enter
} FloorPlan;

// The scene takes the plan, with its walls and rooms.
void scene_set_floor_plan(Scene *scene, FloorPlan *plan);
const FloorPlan *scene_floor_plan(const Scene *scene); // or NULL

// Whether the straight way between two points passes through a wall.
bool floor_plan_blocks(const FloorPlan *plan, vec2s from, vec2s to);

// Where a walker ends up who heads for `to` and slides along any wall in the way, never nearer to
// it than `clearance`.
vec2s floor_plan_slide(const FloorPlan *plan, vec2s from, vec2s to, float clearance);
