// The city's plan and its ground. Lengths are in metres, and the middle of the city is the origin.
#pragma once

#include "scenarios/scene/floor_plan.h"

#define STREET_PITCH 44.0f // from one crossing to the next
#define BLOCK_SIDE 30.0f
#define ROAD_HALF_WIDTH 5.0f
#define KERB_HEIGHT 0.15f

// A city of `blocks` by `blocks` has streets 0 to `blocks` each way, counted along +X and +Z. This
// is where one lies; a half gives the middle of a block.
float street_place(int blocks, float street);

FloorPlan *streets_floor_plan(int blocks);
// The roads with their markings.
void streets_add(Scene *scene, int blocks);

// Fills every block with houses, pavements, lamps and trees, and closes the city in with a row of
// houses on each side.
void buildings_add(Scene *scene, int blocks, Random *random);
