
#include "scenarios/city/streets.h"
#include "scenarios/modelling/primitives.h"
#include "scenarios/modelling/shapes.h"

enum {
    MOST_STOREYS = 6,
    MOST_BAYS = 12,
    GLASS_LOW = 0x2f4052,
    GLASS_HIGH = 0x7c9bb5,
    GLASS_BLIND = 0xc9c4b2,
    DOOR = 0x4a3528,
    STONE = 0xf1ece0,
    PAVEMENT = 0xc4c1b9,
    TILES = 0x9a5f4a,
    IRON = 0x39424a,
};

static const float SHOP_HEIGHT = 4.2f, STOREY_HEIGHT = 3.2f, PIER = 1.3f, ROOF_HEIGHT = 3,
                   ROW_DEPTH = 12;

static const uint32_t PLASTERS[] = {0xe9d8b4, 0xc98a6b, 0xdcc08a, 0xb9c6c2, 0xe8e2d6,
                                    0xb4715c, 0xcfb9a5, 0xa9b8c9, 0xe3b99a, 0xc3c8a4};
static const uint32_t AWNINGS[] = {0x8c3b3b, 0x3c6652, 0x3b5578, 0x9a7a3a};

static const Primitive lamp[] = {{ROD, IRON, ALONE, {0, 0, 0}, {0, 5.6f, 0}, 0.09f, 0.05f},
                                 {BLOCK, IRON, ALONE, {0, 5.6f, 0.55f}, {0.07f, 0.07f, 1.2f}},
                                 {BLOCK, STONE, ALONE, {0, 5.52f, 1.15f}, {0.26f, 0.12f, 0.6f}},
                                 {0}};

static const Primitive tree[] = {
    {ROD, 0x6b4f38, ALONE, {0, 0, 0}, {0, 3.9f, 0}, 0.14f, 0.09f},
    {BALL, 0x5c9448, ALONE, {0, 4.9f, 0.1f}, {1.35f, 1.6f, 1.25f}},
    {BALL, 0x6fa653, ALONE, {0.7f, 4.4f, 0.4f}, {0.95f, 0.9f, 0.9f}},
    {BALL, 0x4f873f, ALONE, {-0.75f, 4.5f, 0.25f}, {0.9f, 0.95f, 0.9f}},
    {0}};

typedef struct {
    int storeys; // above the shops
    float bay;   // the width that a window and a pier would like
    uint32_t plaster, base, awning;
    bool awnings;
} Style;

static Style draw_style(Random *random) {
    Style style = {.storeys = 2 + random_below(random, MOST_STOREYS - 2)};
    style.bay = random_between(random, 2.7, 3.6);
    style.plaster = PLASTERS[random_below(random, G_N_ELEMENTS(PLASTERS))];
    style.base = random_chance(random, 0.5) ? STONE : style.plaster - 0x282828;
    style.awning = AWNINGS[random_below(random, G_N_ELEMENTS(AWNINGS))];
    style.awnings = random_chance(random, 0.45);
    return style;
}

static float height_of(const Style *style) {
    return SHOP_HEIGHT + style->storeys * STOREY_HEIGHT;
}

// The foot of a band of the facade. Odd bands hold the windows.
static float band_foot(const Style *style, int band) {
    static const float shop[] = {0, 0.7f, 3.2f};
    if (band < 3)
        return shop[band];
    int storey = (band - 3) / 2;
    return storey == style->storeys
               ? height_of(style)
               : SHOP_HEIGHT + storey * STOREY_HEIGHT + (band % 2 ? 0.8f : 2.6f);
}

// Facing +Z, and shading from one colour at the bottom to another at the top.
static void add_panel(Builder *builder, Box box, uint32_t low, uint32_t high) {
    for (int corner = 0; corner < 4; corner++) {
        builder->colour = corner < 2 ? low : high;
        builder_vertex(builder, box_corner(box, corner), Z_AXIS);
    }
    builder_grid(builder, 2, 2);
}

static void add_awning(Builder *builder, float left, float right, float z, uint32_t colour) {
    vec3s a = XYZ(left, 2.95f, z + 1), b = XYZ(right, 2.95f, z + 1);
    vec3s c = XYZ(right, 3.6f, z), d = XYZ(left, 3.6f, z);
    builder->colour = colour;
    shape_polygon(builder, POINTS(a, b, c, d));
    shape_polygon(builder, POINTS(d, c, b, a));
}

// One grid of walls and windows, for the same reason as the road's. It faces +Z at `z`.
static void add_facade(Builder *builder, const Style *style, float half_width, float z,
                       Random *random) {
    int bays = CLAMP((int)(2 * half_width / style->bay), 1, MOST_BAYS);
    float cuts[2 * MOST_BAYS + 2] = {-half_width}, step = (2 * half_width - PIER) / bays;
    for (int bay = 0; bay < bays; bay++) {
        cuts[2 * bay + 1] = -half_width + PIER + bay * step;
        cuts[2 * bay + 2] = -half_width + (bay + 1) * step;
    }
    cuts[2 * bays + 1] = half_width;
    int door = 1 + 2 * random_below(random, bays);
    for (int band = 0; band < 3 + 2 * style->storeys; band++)
        for (int column = 0; column <= 2 * bays; column++) {
            Box box = {XYZ(cuts[column], band_foot(style, band), z),
                       XYZ(cuts[column + 1], band_foot(style, band + 1), z)};
            uint32_t wall = band < 2 ? style->base : style->plaster;
            if (column == door && band < 2)
                add_panel(builder, box, DOOR, band ? GLASS_LOW : DOOR);
            else if (column % 2 && band % 2)
                add_panel(builder, box, GLASS_LOW,
                          random_chance(random, 0.15) ? GLASS_BLIND : GLASS_HIGH);
            else
                add_panel(builder, box, wall, wall);
        }
    for (int column = 1; style->awnings && column < 2 * bays; column += 2)
        if (column != door)
            add_awning(builder, cuts[column] - 0.2f, cuts[column + 1] + 0.2f, z, style->awning);
}

// Four faces from one level rectangle about the Y axis to the next. A corner gives each.
static void add_collar(Builder *builder, vec3s from, vec3s to) {
    static const vec3s signs[] = {
        {{-1, 1, 1}}, {{1, 1, 1}}, {{1, 1, -1}}, {{-1, 1, -1}}, {{-1, 1, 1}}};
    for (int i = 0; i < 4; i++)
        shape_polygon(builder,
                      POINTS(glms_vec3_mul(from, signs[i]), glms_vec3_mul(from, signs[i + 1]),
                             glms_vec3_mul(to, signs[i + 1]), glms_vec3_mul(to, signs[i])));
}

// The ledge, the cornice and the roof. None has a hidden face, which a bending camera would cut
// into hundreds of triangles.
static void add_trim(Builder *builder, vec2s size, float top) {
    // How far each edge stands out from the wall, and its height.
    const vec2s ledge[] = {XY(-0.1f, SHOP_HEIGHT - 0.25f), XY(0.18f, SHOP_HEIGHT - 0.25f),
                           XY(0.18f, SHOP_HEIGHT), XY(-0.1f, SHOP_HEIGHT)};
    const vec2s crown[] = {XY(-0.1f, top - 0.15f), XY(0.4f, top - 0.15f), XY(0.4f, top + 0.35f),
                           XY(-glms_vec2_min(size) / 2, top + ROOF_HEIGHT)};
    for (int part = 0; part < 2; part++)
        for (int i = 0; i < 3; i++) {
            const vec2s *edge = (part ? crown : ledge) + i;
            builder->colour = edge == &crown[2] ? TILES : STONE;
            add_collar(builder, XYZ(size.x / 2 + edge[0].x, edge[0].y, size.y / 2 + edge[0].x),
                       XYZ(size.x / 2 + edge[1].x, edge[1].y, size.y / 2 + edge[1].x));
        }
}

// Bit n of `fronts` is set if the side that faces n quarter turns from +Z is on a street.
static Mesh *building_mesh(vec2s size, unsigned fronts, Random *random) {
    Style style = draw_style(random);
    Builder builder = builder_start(4);
    for (int side = 0; side < 4; side++) {
        builder.placement = placement_at(ORIGIN, Y_AXIS, side / 4.0, 1);
        float half = size.raw[side % 2] / 2, z = size.raw[1 - side % 2] / 2;
        if (fronts >> side & 1)
            add_facade(&builder, &style, half, z, random);
        else
            add_panel(&builder, (Box){XYZ(-half, 0, z), XYZ(half, height_of(&style), z)},
                      style.plaster, style.plaster);
    }
    builder.placement = glms_mat4_identity();
    add_trim(&builder, size, height_of(&style));
    return builder_finish(&builder);
}

static SceneObject *add_building(Scene *scene, vec2s low, vec2s high, unsigned fronts,
                                 Random *random) {
    g_autoptr(Mesh) mesh = building_mesh(glms_vec2_sub(high, low), fronts, random);
    SceneObject *building = scene_add(scene, mesh, NULL, "building-%d", scene->object_count);
    building->transform =
        placement_at(XYZ((low.x + high.x) / 2, 0, (low.y + high.y) / 2), Y_AXIS, 0, 1);
    return building;
}

static void add_pavement(Scene *scene, vec2s low, vec2s high) {
    // It overlaps the road's edge, so that no crack opens between them.
    vec2s half = glms_vec2_adds(glms_vec2_scale(glms_vec2_sub(high, low), 0.5f), 0.0625f);
    Builder builder = builder_start(4);
    builder.colour = PAVEMENT;
    builder.placement =
        placement_at(XYZ((low.x + high.x) / 2, KERB_HEIGHT, (low.y + high.y) / 2), Y_AXIS, 0, 1);
    add_collar(&builder, XYZ(half.x, -2 * KERB_HEIGHT, half.y), XYZ(half.x, 0, half.y));
    shape_polygon(&builder, POINTS(XYZ(-half.x, 0, half.y), XYZ(half.x, 0, half.y),
                                   XYZ(half.x, 0, -half.y), XYZ(-half.x, 0, -half.y)));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *pavement = scene_add(scene, mesh, NULL, "pavement-%d", scene->object_count);
    pavement->backdrop = true;
    pavement->impenetrable_beyond = 0;
}

// A lamp and perhaps a tree on each side of a block.
static void add_furniture(Scene *scene, vec2s middle, Mesh *const meshes[2], Random *random) {
    for (int side = 0; side < 4; side++) {
        mat4s turned = placement_at(XYZ(middle.x, KERB_HEIGHT, middle.y), Y_AXIS, side / 4.0, 1);
        int count = 1 + random_chance(random, 0.6);
        for (int i = 0; i < count; i++) {
            vec3s place = XYZ(i ? random_between(random, -9, 3) : 9, 0, BLOCK_SIDE / 2 + 1.5f);
            SceneObject *object = scene_add(scene, meshes[i], NULL, "%s-%d", i ? "tree" : "lamp",
                                            scene->object_count);
            object->transform = placement_within(turned, placement_at(place, Y_AXIS, 0, 1));
        }
    }
}

static void add_block(Scene *scene, vec2s middle, int region, Random *random) {
    float kerb = STREET_PITCH / 2 - ROAD_HALF_WIDTH, half = BLOCK_SIDE / 2;
    add_pavement(scene, glms_vec2_subs(middle, kerb), glms_vec2_adds(middle, kerb));
    float zs[] = {-half, random_below(random, 7) - 3.0f, half};
    for (int z = 0; z < 2; z++) {
        float xs[] = {-half, random_below(random, 9) - 4.0f, half};
        for (int x = 0; x < 2; x++)
            add_building(scene, glms_vec2_add(middle, XY(xs[x], zs[z])),
                         glms_vec2_add(middle, XY(xs[x + 1], zs[z + 1])), (z ? 1 : 4) | (x ? 2 : 8),
                         random)
                ->region = region;
    }
}

// The row that faces `side` quarter turns from +Z. Each runs on past one corner of the city.
static void add_outer_row(Scene *scene, int blocks, int side, Random *random) {
    mat4s turn = placement_at(ORIGIN, Y_AXIS, side / 4.0, 1);
    float kerb = street_place(blocks, blocks) + ROAD_HALF_WIDTH;
    float edge = street_place(blocks, blocks + 0.5f) - BLOCK_SIDE / 2, far = edge + ROW_DEPTH;
    Box box = box_placed((Box){XYZ(-kerb, 0, -edge - 1), XYZ(edge + 1, 0, -kerb)}, turn);
    add_pavement(scene, XY(box.low.x, box.low.z), XY(box.high.x, box.high.z));
    for (int left = (int)-edge, right = 0; left < far; left = right) {
        right = left + 12 + random_below(random, 8);
        if (right > edge - 6)
            right = (int)far;
        box = box_placed((Box){XYZ(left, 0, -far), XYZ(right, 0, -edge)}, turn);
        add_building(scene, XY(box.low.x, box.low.z), XY(box.high.x, box.high.z), 1u << side,
                     random)
            ->backdrop = true;
    }
}

void buildings_add(Scene *scene, int blocks, Random *random) {
    g_autoptr(Mesh) lamp_mesh = primitives_mesh(lamp, 6);
    g_autoptr(Mesh) tree_mesh = primitives_mesh(tree, 10);
    for (int z = 0; z < blocks; z++)
        for (int x = 0; x < blocks; x++) {
            vec2s middle = XY(street_place(blocks, x + 0.5f), street_place(blocks, z + 0.5f));
            add_block(scene, middle, 1 + z * blocks + x, random);
            add_furniture(scene, middle, (Mesh *[]){lamp_mesh, tree_mesh}, random);
        }
    for (int side = 0; side < 4; side++)
        add_outer_row(scene, blocks, side, random);
}
