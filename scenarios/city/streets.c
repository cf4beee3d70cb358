#include "scenarios/city/streets.h"

#include "scenarios/modelling/shapes.h"

enum {
    ASPHALT = 0x6f7278,
    PARKING_LANE = 0x7b7d82,
    PAINT = 0xf2f0e6
};

// The road is one grid, cut at these distances from a crossing both ways, and a marking is a cell.
// Paint laid on top would flicker, and unequal cuts would crack, once a curved camera bends them.
// Each is exact in a float, so that neighbouring tiles meet.
static const float CUTS[] = {-5,     -4,     -3.125f, -2.375f, -1.5f,  -0.75f, -0.125f,
                             0.125f, 0.75f,  1.5f,    2.375f,  3.125f, 4,      5,
                             5.75f,  8.25f,  10.75f,  13.75f,  17.25f, 20.25f, 23.75f,
                             26.75f, 30.25f, 33.25f,  35.75f,  38.25f, 39};

enum {
    ACROSS = 13, // cells of the road's width; the rest lie along a block
    CELLS = G_N_ELEMENTS(CUTS) - 1,
    MIDDLE = ACROSS / 2
};

float street_place(int blocks, float street) {
    return (street - blocks / 2.0f) * STREET_PITCH;
}

FloorPlan *streets_floor_plan(int blocks) {
    float edge = street_place(blocks, blocks + 0.5f) - BLOCK_SIDE / 2;
    FloorPlan *plan = g_new(FloorPlan, 1);
    *plan = (FloorPlan){XY(-edge, -edge), XY(edge, edge),
                        .walls = g_new(WallLine, (size_t)4 * blocks * blocks),
                        .rooms = g_new(vec2s, (size_t)(blocks + 1) * (blocks + 1)), .solid = true};
    for (int z = 0; z <= blocks; z++)
        for (int x = 0; x <= blocks; x++) {
            vec2s crossing = XY(street_place(blocks, x), street_place(blocks, z));
            plan->rooms[plan->room_count++] = crossing;
            vec2s low = glms_vec2_adds(crossing, (STREET_PITCH - BLOCK_SIDE) / 2);
            vec2s high = glms_vec2_adds(low, BLOCK_SIDE);
            vec2s corners[] = {low, XY(high.x, low.y), high, XY(low.x, high.y), low};
            for (int side = 0; side < 4 && x < blocks && z < blocks; side++)
                plan->walls[plan->wall_count++] = (WallLine){corners[side], corners[side + 1]};
        }
    return plan;
}

static uint32_t cell_colour(int across, int along) {
    int from_crossing = MIN(along - ACROSS, CELLS - 1 - along), from_middle = abs(across - MIDDLE);
    if (from_crossing < 1)
        return ASPHALT;
    if (from_crossing == 1)
        return from_middle <= 1 || from_middle % 2 ? PAINT : ASPHALT;
    if (from_middle == 0)
        return from_crossing % 2 ? PAINT : ASPHALT;
    return from_middle >= MIDDLE - 1 ? PARKING_LANE : ASPHALT;
}

// A crossing, and any streets that leave it along +X and +Z.
static Mesh *crossing_mesh(bool along_x, bool along_z) {
    Builder builder = builder_start(4);
    for (int z = 0; z < (along_z ? CELLS : ACROSS); z++)
        for (int x = 0; x < (along_x && z < ACROSS ? CELLS : ACROSS); x++) {
            builder.colour = cell_colour(MIN(x, z), MAX(x, z));
            shape_polygon(&builder,
                          POINTS(XYZ(CUTS[x], 0, CUTS[z]), XYZ(CUTS[x], 0, CUTS[z + 1]),
                                 XYZ(CUTS[x + 1], 0, CUTS[z + 1]), XYZ(CUTS[x + 1], 0, CUTS[z])));
        }
    return builder_finish(&builder);
}

void streets_add(Scene *scene, int blocks) {
    Mesh *meshes[4];
    for (int i = 0; i < 4; i++)
        meshes[i] = crossing_mesh(i & 1, i & 2);
    for (int z = 0; z <= blocks; z++)
        for (int x = 0; x <= blocks; x++) {
            Mesh *mesh = meshes[(x < blocks) + 2 * (z < blocks)];
            SceneObject *road = scene_add(scene, mesh, NULL, "road-%d-%d", x, z);
            road->transform = placement_at(XYZ(street_place(blocks, x), 0, street_place(blocks, z)),
                                           Y_AXIS, 0, 1);
            road->backdrop = true;
            road->impenetrable_beyond = 0;
        }
    for (int i = 0; i < 4; i++)
        mesh_unref(meshes[i]);
}
