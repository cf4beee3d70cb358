// All detail is painted on, tile by tile, so that a wall is no thicker than its box and no two
// surfaces fight for depth. The colours are pale, to let the furniture stand out.
#include "scenarios/walkthrough/layout.h"

#include "scenarios/modelling/shapes.h"

enum {
    WOODWORK = 0x6b5646,
    WINDOW = 0xbfe2f7,
    CEILING = 0xf4f4f1,
    WHITE = 0xffffff,
};

// A wall is a grid of tiles. These are its rows, from the floor up.
typedef enum {
    SKIRTING,
    DADO,
    EYE_LEVEL,
    LINTEL,
    FRIEZE,
    ROW_COUNT
} Row;

static const float row_edges[ROW_COUNT + 1] = {0, 0.12f, 1, 2.3f, 2.42f, CEILING_HEIGHT};
static const float FRAME_WIDTH = 0.12f;

static uint32_t room_colour(int room) {
    static const uint32_t colours[] = {0xeadfc8, 0xcfdcc8, 0xcbd8e6, 0xe8d2c8,
                                       0xdad2e4, 0xe6e2bd, 0xc6dedb};
    return colours[room % G_N_ELEMENTS(colours)];
}

static uint32_t shaded(uint32_t colour, uint32_t percent) {
    uint32_t result = 0;
    for (int shift = 0; shift < 24; shift += 8)
        result |= (colour >> shift & 0xff) * percent / 100 << shift;
    return result;
}

static void add_backdrop(Scene *scene, Builder *builder, const char *name) {
    g_autoptr(Mesh) mesh = builder_finish(builder);
    SceneObject *object = scene_add(scene, mesh, NULL, "%s", name);
    object->backdrop = true;
    object->impenetrable_beyond = 0;
}

// A square with its corner and side in grid lines. It faces into the building.
static void add_level_tile(Builder *builder, float x, float z, float side, float height) {
    float west = grid_to_world(x), east = grid_to_world(x + side);
    float near = grid_to_world(height > 0 ? z : z + side);
    float far = grid_to_world(height > 0 ? z + side : z);
    shape_polygon(builder, POINTS(XYZ(west, height, near), XYZ(east, height, near),
                                  XYZ(east, height, far), XYZ(west, height, far)));
}

static void add_floor(Scene *scene, const RoomLayout *layout) {
    Builder builder = builder_start(0);
    for (int x = 0; x < 2 * GRID; x++)
        for (int z = 0; z < 2 * GRID; z++) {
            uint32_t colour = room_colour(layout_room_of_cell(layout, x / 2, z / 2));
            builder.colour = shaded(colour, (x + z) % 2 ? 70 : 77);
            add_level_tile(&builder, x / 2.0f, z / 2.0f, 0.5f, 0);
        }
    add_backdrop(scene, &builder, "floor");
}

static void add_ceiling(Scene *scene) {
    Builder builder = builder_start(0);
    for (int x = 0; x < GRID; x++)
        for (int z = 0; z < GRID; z++) {
            builder.colour = (x + z) % 2 ? CEILING : WHITE;
            add_level_tile(&builder, x, z, 1, CEILING_HEIGHT);
        }
    add_backdrop(scene, &builder, "ceiling");
}

// One side of a wall, while it is being built. The builder's X runs along the wall, and its +Z
// points to this side.
typedef struct {
    Builder *builder;
    float depth;    // from the wall's middle
    float from, to; // where it meets the next walls
} Face;

static void add_tile(const Face *face, float left, float right, Row row, uint32_t colour) {
    float low = row_edges[row], high = row_edges[row + 1], z = face->depth;
    left = fmaxf(left, face->from);
    right = fminf(right, face->to);
    face->builder->colour = colour;
    shape_polygon(face->builder, POINTS(XYZ(left, low, z), XYZ(right, low, z), XYZ(right, high, z),
                                        XYZ(left, high, z)));
}

// From this face to the wall's middle, where the other side's lining meets it.
static void line_doorway(const Face *face, float left, float right) {
    float top = row_edges[LINTEL];
    const vec2s outline[] = {XY(left, 0), XY(left, top), XY(right, top), XY(right, 0)};
    face->builder->colour = WOODWORK;
    for (int i = 0; i < 3; i++) {
        vec2s a = outline[i], b = outline[i + 1];
        shape_polygon(face->builder, POINTS(XYZ(a.x, a.y, face->depth), XYZ(a.x, a.y, 0),
                                            XYZ(b.x, b.y, 0), XYZ(b.x, b.y, face->depth)));
    }
}

static uint32_t plain_colour(int room, int cell, Row row) {
    if (row == SKIRTING)
        return WOODWORK;
    return shaded(room_colour(room), (row == DADO ? 88 : 100) - cell % 2 * 3);
}

// A cell with a doorway or a window in its middle.
static void add_opening(const Face *face, int room, int cell, bool door) {
    float start = grid_to_world(cell);
    float left = start + (CELL - DOOR_WIDTH) / 2, right = left + DOOR_WIDTH;
    const float edges[] = {start, left - FRAME_WIDTH,  left,
                           right, right + FRAME_WIDTH, start + CELL};
    for (Row row = SKIRTING; row < ROW_COUNT; row++)
        for (int column = 0; column < 5; column++) {
            bool framed = column % 4 != 0 && row <= LINTEL && (door || row >= EYE_LEVEL);
            bool open = framed && column == 2 && row < LINTEL;
            uint32_t surround = door ? WOODWORK : WHITE;
            uint32_t colour = framed ? surround : plain_colour(room, cell, row);
            if (!open || !door)
                add_tile(face, edges[column], edges[column + 1], row, open ? WINDOW : colour);
        }
    if (door)
        line_doorway(face, left, right);
}

static void add_face(Builder *builder, const RoomLayout *layout, const Wall *wall, int side) {
    vec2s middle = wall_point(wall, 0), along = XY(!wall->along, wall->along);
    float facing = side ? 1 : -1;
    builder->placement = placement_at(XYZ(middle.x, 0, middle.y), Y_AXIS, 0, 1);
    builder->placement.col[0] = (vec4s){{along.x, 0, along.y, 0}};
    builder->placement.col[2] = (vec4s){{along.y * facing, 0, along.x * facing, 0}};
    // An outer wall is a sheet on its line. An inner one stops at the face of the wall it meets.
    bool outer = wall->line % GRID == 0;
    float half = WALL_THICKNESS / 2;
    Face face = {builder, outer ? 0 : half, grid_to_world(wall->from) + (wall->from > 0) * half,
                 grid_to_world(wall->to) - (wall->to < GRID) * half};
    for (int cell = wall->from; cell < wall->to; cell++) {
        int room = layout_room_beside(layout, wall, cell, side);
        if (wall->doors[cell] || (outer && cell % 2))
            add_opening(&face, room, cell, !outer);
        else
            for (Row row = SKIRTING; row < ROW_COUNT; row++)
                add_tile(&face, grid_to_world(cell), grid_to_world(cell + 1), row,
                         plain_colour(room, cell, row));
    }
}

void architecture_add(Scene *scene, const RoomLayout *layout) {
    static const char *const outer_names[OUTER_WALLS] = {"outer-north", "outer-south", "outer-west",
                                                         "outer-east"};
    add_floor(scene, layout);
    add_ceiling(scene);
    for (int i = 0; i < layout->wall_count; i++) {
        const Wall *wall = &layout->walls[i];
        Builder builder = builder_start(0);
        if (i < OUTER_WALLS) {
            add_face(&builder, layout, wall, wall->line == 0);
            add_backdrop(scene, &builder, outer_names[i]);
            continue;
        }
        add_face(&builder, layout, wall, 0);
        add_face(&builder, layout, wall, 1);
        g_autoptr(Mesh) mesh = builder_finish(&builder);
        scene_add(scene, mesh, NULL, "wall-%d", i - OUTER_WALLS + 1)->region =
            1 + layout_room_beside(layout, wall, (wall->from + wall->to) / 2, 0);
    }
}
