#include "scenarios/walkthrough/layout.h"

enum {
    MIDDLE = GRID / 2
};

static bool holds_cell(const Room *room, int x, int z) {
    return x >= room->low[0] && x < room->high[0] && z >= room->low[1] && z < room->high[1];
}

// A line on which the room can be cut across this axis, or 0.
static int choose_cut(const Room *room, int axis, Random *random) {
    int lines[GRID], count = 0;
    for (int line = room->low[axis] + NARROWEST_ROOM; line <= room->high[axis] - NARROWEST_ROOM;
         line++)
        if (!holds_cell(room, MIDDLE, MIDDLE) || line != MIDDLE)
            lines[count++] = line;
    return count ? lines[random_below(random, count)] : 0;
}

// Cutting in two, again and again, gives a few long walls, and no two walls that cross.
static void divide(RoomLayout *layout, Room room, Random *random) {
    int excess = (room.high[1] - room.low[1]) - (room.high[0] - room.low[0]);
    int longer = excess ? excess > 0 : random_below(random, 2);
    for (int attempt = 0; attempt < 2; attempt++) {
        int axis = longer ^ attempt, along = !axis;
        int line = choose_cut(&room, axis, random);
        if (!line)
            continue;
        layout->walls[layout->wall_count++] =
            (Wall){along, line, room.low[along], room.high[along]};
        Room low = room, high = room;
        low.high[axis] = high.low[axis] = line;
        divide(layout, low, random);
        divide(layout, high, random);
        return;
    }
    layout->rooms[layout->room_count++] = room;
}

static bool same_rooms(const RoomLayout *layout, const Wall *wall, int first, int second) {
    for (int side = 0; side < 2; side++)
        if (layout_room_beside(layout, wall, first, side) !=
            layout_room_beside(layout, wall, second, side))
            return false;
    return true;
}

// Two adjacent rooms share exactly one stretch of one wall.
static void open_doors(const RoomLayout *layout, Wall *wall, Random *random) {
    int start = wall->from;
    for (int cell = start + 1; cell <= wall->to; cell++)
        if (cell == wall->to || !same_rooms(layout, wall, start, cell)) {
            wall->doors[start + random_below(random, cell - start)] = true;
            start = cell;
        }
}

RoomLayout layout_generate(Random *random) {
    RoomLayout layout = {0};
    for (int i = 0; i < OUTER_WALLS; i++)
        layout.walls[layout.wall_count++] = (Wall){i / 2, i % 2 * GRID, 0, GRID};
    divide(&layout, (Room){{0, 0}, {GRID, GRID}}, random);
    for (int i = OUTER_WALLS; i < layout.wall_count; i++)
        open_doors(&layout, &layout.walls[i], random);
    return layout;
}

int layout_room_of_cell(const RoomLayout *layout, int x, int z) {
    for (int i = 0; i < layout->room_count; i++)
        if (holds_cell(&layout->rooms[i], x, z))
            return i;
    return -1;
}

int layout_room_beside(const RoomLayout *layout, const Wall *wall, int cell, int side) {
    int across = wall->line - 1 + side;
    return wall->along ? layout_room_of_cell(layout, across, cell)
                       : layout_room_of_cell(layout, cell, across);
}

float grid_to_world(float line) {
    return (line - MIDDLE) * CELL;
}

vec2s wall_point(const Wall *wall, float distance_along) {
    float across = grid_to_world(wall->line);
    return wall->along ? XY(across, distance_along) : XY(distance_along, across);
}

static void trace_wall(GArray *lines, const Wall *wall) {
    float start = grid_to_world(wall->from);
    for (int cell = wall->from; cell <= wall->to; cell++) {
        if (cell < wall->to && !wall->doors[cell])
            continue;
        float end = grid_to_world(cell) + (cell < wall->to ? (CELL - DOOR_WIDTH) / 2 : 0);
        WallLine line = {wall_point(wall, start), wall_point(wall, end)};
        g_array_append_val(lines, line);
        start = end + DOOR_WIDTH;
    }
}

FloorPlan *layout_floor_plan(const RoomLayout *layout) {
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(WallLine));
    for (int i = 0; i < layout->wall_count; i++)
        trace_wall(lines, &layout->walls[i]);
    FloorPlan *plan = g_new(FloorPlan, 1);
    float edge = grid_to_world(GRID);
    *plan = (FloorPlan){.low = XY(-edge, -edge),
                        .high = XY(edge, edge),
                        .wall_count = (int)lines->len,
                        .rooms = g_new(vec2s, layout->room_count),
                        .room_count = layout->room_count};
    plan->walls = (void *)g_array_free(lines, FALSE);
    for (int i = 0; i < layout->room_count; i++) {
        const Room *room = &layout->rooms[i];
        for (int axis = 0; axis < 2; axis++)
            plan->rooms[i].raw[axis] = grid_to_world((room->low[axis] + room->high[axis]) / 2.0f);
    }
    return plan;
}
