#include "scenarios/modifiers/ground.h"

#include "base/settings/capabilities.h"
#include "scenarios/modelling/builder.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/particles/particles.h"
#include "scenarios/volume/block.h"

const Setting ground_settings[] = {
    {"ground.show", SETTING_BOOLEAN, .initial = "false",
     .help = "Puts a square floor under a scene of meshes that is seen from outside."},
    {"ground.gap", SETTING_NUMBER, "scene widths", 0, 10, "0",
     .help = "How far it lies below the scene. A width is the longest side of the scene's box."},
    {"ground.size", SETTING_NUMBER, "scene widths", 0.1, 20, "2", .help = "Its side."},
    {"ground.tiles", SETTING_INTEGER, NULL, 1, 64, "8",
     .help = "How many squares of a checkerboard lie along a side; 1 for a plain floor."},
    {"ground.colour", SETTING_TEXT, .initial = "#d0d0d0",
     .help = "That of the lighter squares: a name, or \"#rrggbb\" in quotes."},
    {0}};

static void add_floor(Scene *scene, vec3s middle, float side, int tiles, vec3s colour) {
    Builder builder = builder_start(0);
    builder.placement = placement_at(middle, Y_AXIS, 0, side / tiles);
    for (int x = 0; x < tiles; x++)
        for (int z = 0; z < tiles; z++) {
            // Faint, so that a shadow is never taken for a tile.
            builder.colour = (x + z) % 2 ? 0xebebeb : 0xffffff;
            for (int corner = 0; corner < 4; corner++)
                builder_vertex(
                    &builder,
                    XYZ(x + (corner & 1) - tiles / 2.0f, 0, tiles / 2.0f - z - (corner >> 1)),
                    Y_AXIS);
            builder_grid(&builder, 2, 2);
        }
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *ground = scene_add(scene, mesh, NULL, "ground");
    ground->colour = colour;
    ground->prop = ground->backdrop = true;
    ground->impenetrable_beyond = 0;
}

bool ground_apply(Scene *scene, const Settings *settings, GError **error) {
    if (!settings_boolean(settings, "ground.show"))
        return true;
    if (scene->navigation != NAVIGATION_ORBIT || scene_particles(scene) || scene_volume(scene) ||
        settings_capable(settings, "scenario", MAKES_RASTER))
        return fail_input(error, settings_location(settings, "ground.show"),
                          "a ground goes under meshes that are seen from outside. Remove this, or "
                          "choose a scenario such as model or shapes.");
    vec3s colour;
    if (!colour_parse(settings_text(settings, "ground.colour"), &colour, error)) {
        g_prefix_error(error, "ground.colour: ");
        return error_locate(error, settings_location(settings, "ground.colour"));
    }
    float width = glms_vec3_max(box_size(scene->bounds));
    float side = width * (float)settings_number(settings, "ground.size");
    vec3s middle = box_centre(scene->bounds), reach = XYZ(side / 2, 0, side / 2);
    // A hair lower, so that it does not flicker against a flat underside.
    middle.y =
        scene->bounds.low.y - width * ((float)settings_number(settings, "ground.gap") + 1e-3f);
    add_floor(scene, middle, side, settings_integer(settings, "ground.tiles"), colour);
    Box box = {glms_vec3_sub(middle, reach), glms_vec3_add(middle, reach)};
    scene_frame(scene, box_union(scene->bounds, box), glm_deg(scene->start.yaw),
                -glm_deg(scene->start.pitch));
    return true;
}
