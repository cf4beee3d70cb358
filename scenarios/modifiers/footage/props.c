#include "scenarios/modifiers/footage/props.h"

#include "scenarios/modelling/shapes.h"
#include "scenarios/modifiers/markup.h"

enum {
    MOST_CORNERS = 100, // along a side of the board
    GROUND_TILES = 7,   // from its middle to its edge
};

// In the plane of the board, facing a camera that sees its X to the right and its Y downwards.
static void add_patch(Builder *builder, vec2s low, vec2s high, float z) {
    shape_polygon(builder, POINTS(XYZ(low.x, low.y, z), XYZ(low.x, high.y, z),
                                  XYZ(high.x, high.y, z), XYZ(high.x, low.y, z)));
}

static SceneObject *add_sheet(Scene *scene, Builder *builder, const char *name) {
    g_autoptr(Mesh) mesh = builder_finish(builder);
    mesh->two_sided = true;
    scene->bounds = box_union(scene->bounds, mesh->bounds);
    SceneObject *sheet = scene_add(scene, mesh, NULL, "%s", name);
    sheet->prop = true;
    return sheet;
}

static void add_grid(Scene *scene, mat4s placement, int columns, int rows) {
    const float half = 0.03f, lift = -0.004f; // in squares
    Builder builder = builder_start(0);
    builder.placement = placement;
    builder.colour = 0x00e040;
    for (int x = 0; x < columns; x++)
        add_patch(&builder, XY(x - half, -half), XY(x + half, rows - 1 + half), lift);
    for (int y = 0; y < rows; y++)
        add_patch(&builder, XY(-half, y - half), XY(columns - 1 + half, y + half), lift);
    add_sheet(scene, &builder, "grid")->target = true;
}

bool props_add_board(Scene *scene, const Settings *settings, mat4s to_world, GError **error) {
    const char *text = settings_text(settings, "video.board");
    bool grid = settings_boolean(settings, "video.grid");
    if (!*text && !grid)
        return true;
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    gint64 columns = 0, rows = 0;
    if (g_strv_length(sides) != 2 ||
        !g_ascii_string_to_signed(g_strstrip(sides[0]), 10, 2, MOST_CORNERS, &columns, NULL) ||
        !g_ascii_string_to_signed(g_strstrip(sides[1]), 10, 2, MOST_CORNERS, &rows, NULL))
        return fail_input(error, settings_location(settings, *text ? "video.board" : "video.grid"),
                          "video.board is \"%s\". Give the board's inner corners as 9x6, with 2 to "
                          "%d along a side.",
                          text, MOST_CORNERS);
    Builder builder = builder_start(0);
    builder.placement = placement_within(
        to_world, placement_at(ORIGIN, Z_AXIS, 0, settings_number(settings, "video.square")));
    if (grid)
        add_grid(scene, builder.placement, (int)columns, (int)rows);
    add_patch(&builder, XY(-1, -1), XY(columns, rows), 0);
    add_sheet(scene, &builder, "board");
    return true;
}

void props_add_ground(Scene *scene) {
    float side = box_radius(scene->bounds) * 1.3f / GROUND_TILES;
    vec3s middle = box_centre(scene->bounds);
    middle.y = scene->bounds.low.y - side / 100;
    Builder builder = builder_start(0);
    builder.placement = placement_at(middle, X_AXIS, 0.25, side);
    for (int x = -GROUND_TILES; x < GROUND_TILES; x++)
        for (int y = -GROUND_TILES; y < GROUND_TILES; y++) {
            builder.colour = (x + y) % 2 ? 0xb0a898 : 0xe6e0d2;
            add_patch(&builder, XY(x, y), XY(x + 1, y + 1), 0);
        }
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *ground = scene_add(scene, mesh, NULL, "ground");
    ground->prop = ground->backdrop = true;
    ground->impenetrable_beyond = 0;
    ground->family = g_intern_static_string(FAMILY_SURROUNDINGS);
}
