// CANYON: a generated gorge or the land of a height map, with a route and markers along it.
#include "base/io/gzip.h"
#include "base/text.h"
#include "scenarios/canyon/gorge.h"
#include "scenarios/canyon/terrain.h"
#include "scenarios/definition.h"
#include "scenarios/modelling/shapes.h"
#include "scenarios/scene/bend.h"

enum {
    USUAL_TRIANGLES = 130000,
    FEWEST_TRIANGLES = 10000,
    MOST_TRIANGLES = 10000000
};

static const float GORGE_SPEED = 35, GORGE_PREVIEW = 250; // metres a second, and metres

static const Setting settings_table[] = {
    {"canyon.file", SETTING_PATH,
     .help = "A grey PNG or TIFF height map to show instead of the generated gorge."},
    {"canyon.cell", SETTING_NUMBER, "metres", 0.001, 100000, "30",
     .help = "The width of a pixel of the height map."},
    {"canyon.height_scale", SETTING_NUMBER, "metres", 0.000001, 10000, "1",
     .help = "The height that one level of the height map stands for."},
    {"canyon.triangles", SETTING_INTEGER, .maximum = MOST_TRIANGLES, .initial = "0",
     .help = "How many triangles the ground has; 0 for 130000 in the gorge, or two for each pixel "
             "of a height map."},
    {"canyon.bends", SETTING_INTEGER, .minimum = 1, .maximum = 40, .initial = "8",
     .help = "How many bends the route through the generated gorge has."},
    {"canyon.markers", SETTING_INTEGER, .maximum = 500, .initial = "32",
     .help = "How many coloured markers stand evenly along the route. All are targets."},
    {"canyon.navigation", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", "ride", "orbit"),
     .help = "Whether the viewer rides the route or turns the land; auto rides the gorge and turns "
             "a height map."},
    {"canyon.field_of_view", SETTING_NUMBER, "degrees", 20, 120, "55",
     .help = "The angle of view of a ride, across the picture's shorter side."},
    {0}};

static const struct {
    const char *kind;
    uint32_t colour;
} MARKERS[] = {{"red marker", 0xe5261f},
               {"yellow marker", 0xffd21f},
               {"blue marker", 0x2456e8},
               {"white marker", 0xfafafa},
               {"purple marker", 0xb02fd0}};

// A ball on a post, which is `height` tall. Without a terrain it stands in the river.
static void add_markers(Scene *scene, const Route *route, const Terrain *terrain, float height,
                        const Settings *settings) {
    Builder builder = builder_start(16);
    shape_ellipsoid(&builder, XYZ(0, 0.68f, 0), XYZ(0.32f, 0.32f, 0.32f));
    builder.colour = 0xb0b0b0;
    shape_rod(&builder, XYZ(0, -0.2f, 0), XYZ(0, 0.45f, 0), 0.16f, 0.05f);
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    Random random = scenario_random(settings, "markers");
    int count = settings_integer(settings, "canyon.markers"), kinds = G_N_ELEMENTS(MARKERS);
    for (int i = 1, kind = 0; i <= count; i++) {
        kind =
            (kind + 1 + random_below(&random, kinds - 1)) % kinds; // never the same twice running
        vec3s place = route_point(route, route->length * i / count);
        // To each side in turn, so that a straight row of them does not hide itself.
        vec3s side = glms_vec3_cross(route_direction(route, route->length * i / count), Y_AXIS);
        place = glms_vec3_add(place, glms_vec3_scale(side, (i % 2 ? 0.8f : -0.8f) * height));
        place.y = terrain ? terrain_height(terrain, place.x, place.z) : 0;
        SceneObject *marker = scene_add(scene, mesh, MARKERS[kind].kind, "marker-%d", i);
        marker->transform = placement_at(place, Y_AXIS, 0, height);
        marker->colour = colour_from_hex(MARKERS[kind].colour);
        marker->target = true;
    }
}

// `clearance` is how near the route comes to the ground.
static void finish(Scene *scene, Route *route, float clearance, bool ride,
                   const Settings *settings) {
    scene_frame(scene, scene_measure(scene), 20, 35);
    if (ride)
        scene->optics = (Optics){glm_rad(settings_number(settings, "canyon.field_of_view")),
                                 clearance / 8, 3 * box_radius(scene->bounds)};
    for (int i = 0; !ride && i < scene->object_count; i++) // an orbit can go under the ground
        scene->objects[i].mesh->two_sided = !scene->objects[i].kind;
    scene_set_route(scene, route, ride);
}

static void add_gorge(Scene *scene, int triangles, const Settings *settings) {
    Random random = scenario_random(settings, "canyon");
    Route *route = gorge_add(scene, settings_integer(settings, "canyon.bends"),
                             triangles ? triangles : USUAL_TRIANGLES, &random);
    route->speed = GORGE_SPEED;
    add_markers(scene, route, NULL, 0.4f * GORGE_EYE_HEIGHT, settings);
    scene_advise_bend(scene, (BendAdvice){.preview = GORGE_PREVIEW});
    finish(scene, route, GORGE_EYE_HEIGHT, !settings_is(settings, "canyon.navigation", "orbit"),
           settings);
}

static bool add_height_map(Scene *scene, const char *path, int triangles, const Settings *settings,
                           GError **error) {
    g_autofree HeightMap *map = height_map_read(path, error);
    if (!map)
        return false;
    if (!triangles && 2 * (map->width - 1) * (map->height - 1) > MOST_TRIANGLES)
        return fail_input(error, IN_FILE(path),
                          "%d x %d pixels make more than %d million triangles. Set "
                          "canyon.triangles to fewer, or crop the map.",
                          map->width, map->height, MOST_TRIANGLES / 1000000);
    Terrain terrain = {map, (float)settings_number(settings, "canyon.cell"),
                       (float)settings_number(settings, "canyon.height_scale")};
    float clearance = terrain.cell * (map->height - 1) / 120;
    terrain_add(scene, &terrain, triangles);
    Route *route = terrain_route(&terrain, clearance);
    add_markers(scene, route, &terrain, 0.7f * clearance, settings);
    scene_advise_bend(scene, (BendAdvice){.preview = route->length / 3});
    finish(scene, route, clearance, settings_is(settings, "canyon.navigation", "ride"), settings);
    return true;
}

static Scene *create(const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "canyon.file");
    int triangles = settings_integer(settings, "canyon.triangles");
    if (triangles && triangles < FEWEST_TRIANGLES) {
        fail_input(error, settings_location(settings, "canyon.triangles"),
                   "%d triangles are too few to shape the ground. Set canyon.triangles to 0, or to "
                   "%d or more.",
                   triangles, FEWEST_TRIANGLES);
        return NULL;
    }
    g_autoptr(Scene) scene = scene_new();
    scene->background = XYZ(0.72f, 0.84f, 0.95f);
    if (!*path)
        add_gorge(scene, triangles, settings);
    else if (!add_height_map(scene, path, triangles, settings, error))
        return NULL;
    return g_steal_pointer(&scene);
}

static bool recognises(const char *path) {
    g_autofree char *extension = gzip_extension(path);
    return text_index(extension, CHOICES(".png", ".tif", ".tiff")) >= 0;
}

static bool describe(const char *path, GString *lines, GError **error) {
    g_autofree HeightMap *map = height_map_read(path, error);
    if (map)
        g_string_append_printf(
            lines,
            "format: %s height map\nsize: %d x %d\nbits: %d\nrange: %g to %g\ntriangles: %d\n",
            map->format, map->width, map->height, map->bits, map->low, map->high,
            2 * (map->width - 1) * (map->height - 1));
    if (map && map->voids)
        g_string_append_printf(lines, "no data: %d pixels, shown at the lowest level\n",
                               map->voids);
    return map != NULL;
}

static void prefer_ride(Settings *settings) {
    if (settings_is(settings, "canyon.navigation", "auto"))
        settings_put(settings, "canyon.navigation", "ride");
}

const Scenario canyon_scenario = {
    "canyon",
    settings_table,
    create,

    .files = &(const FileKind){"height maps (.png, .tif)", recognises, describe},
    .prefer_ride = prefer_ride,
    .grey = 152};
