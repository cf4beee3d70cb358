// The rooms, walls and doorways of a building on a square grid. Axis 0 is the world's X, axis 1
// its Z; grid lines count from 0 at the low side.
#pragma once

#include "scenarios/scene/floor_plan.h"

enum {
    GRID = 16,
    OUTER_WALLS = 4,
    NARROWEST_ROOM = 3,
    MOST_ROOMS = (GRID / NARROWEST_ROOM) * (GRID / NARROWEST_ROOM)
};

// In metres.
#define CELL 2.0f
#define DOOR_WIDTH 1.2f
#define WALL_THICKNESS 0.16f

typedef struct {
    int low[2], high[2]; // grid lines
} Room;

// A straight wall from one wall to another, however many rooms it passes.
typedef struct {
    int along; // its axis
    int line;  // where it stands on the other axis
    int from, to;
    bool doors[GRID]; // for each cell that it passes
} Wall;

typedef struct {
    Room rooms[MOST_ROOMS];
    int room_count;
    Wall walls[OUTER_WALLS + MOST_ROOMS]; // the outer ones first
    int wall_count;
} RoomLayout;

// No wall passes through the middle of the grid.
RoomLayout layout_generate(Random *random);

// The room beside one of a wall's cells, on its low (0) or high (1) side; -1 outside.
int layout_room_beside(const RoomLayout *layout, const Wall *wall, int cell, int side);
int layout_room_of_cell(const RoomLayout *layout, int x, int z);

// From grid lines, which may be fractional, to the world.
float grid_to_world(float line);
vec2s wall_point(const Wall *wall, float distance_along);

FloorPlan *layout_floor_plan(const RoomLayout *layout);

// The floor, ceiling and walls that a layout stands for.
#define CEILING_HEIGHT 3.2f

void architecture_add(Scene *scene, const RoomLayout *layout);
