// CITY: a grid of streets with houses and cars, to be walked or ridden through.
#include "scenarios/city/streets.h"
#include "scenarios/city/traffic.h"
#include "scenarios/definition.h"
#include "scenarios/scene/bend.h"
#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route_distractors.h"

enum {
    LONGEST_RIDE = 16, // blocks
    TRIES_FOR_A_RIDE = 1000
};

// In metres. The viewer sees over the tallest vehicle.
static const float EYE_HEIGHT = 3.2f, TURN_REACH = 9;
static const float ENTERING = 12, ENTERED = 3; // from the middle of a crossing

static const Setting settings_table[] = {
    {"city.blocks", SETTING_INTEGER, .maximum = 8, .initial = "0",
     .help = "How many blocks the city has along each side, from 2; 0 for 3, or as many as a ride "
             "needs."},
    {"city.targets", SETTING_INTEGER, .minimum = 9, .maximum = 100, .initial = "18",
     .help = "How many taxis, ambulances and other special vehicles there are. Three are the only "
             "one of their kind."},
    {"city.single_targets", SETTING_CHOICE, .initial = "anywhere",
     .choices = CHOICES("anywhere", "inner"),
     .help = "Where the targets that are the only one of their kind park. With inner, none is on "
             "the ring road, where a walk round the city would find it."},
    {"city.moving_targets", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether the targets drive, but for those that are the only one of their kind."},
    {"city.parked", SETTING_INTEGER, "cars a block", 0, 16, "6",
     .help = "How many ordinary cars are parked."},
    {"city.traffic", SETTING_INTEGER, "cars a block", 0, 8, "2",
     .help = "How many ordinary cars drive; 0 for none."},
    {"city.traffic_speed", SETTING_NUMBER, "metres a second", 0, 50, "7",
     .help = "How fast the cars drive."},
    {"city.speed", SETTING_NUMBER, "metres a second", 0.1, 100, "12",
     .help = "How fast the participant moves or is carried."},
    {"city.field_of_view", SETTING_NUMBER, "degrees", 20, 120, "55",
     .help = "The angle of view across the picture's shorter side."},
    {"city.ride", SETTING_BOOLEAN, .initial = "false",
     .help = "Carries the viewer along a route through the streets. recall-path turns it on."},
    {"city.ride_length", SETTING_INTEGER, "blocks", 2, LONGEST_RIDE, "6",
     .help = "How long that route is."},
    {0}};

static vec3s eye_at(int blocks, float x, float z) {
    return XYZ(street_place(blocks, x), EYE_HEIGHT, street_place(blocks, z));
}

// From the middle of the south edge, and never southwards, so that it cannot cross itself. NULL if
// it runs out of the city.
static Route *wander(int blocks, int length, Random *random) {
    int x = blocks / 2, z = blocks, sideways = 0, count = 1;
    vec3s points[LONGEST_RIDE + 1] = {eye_at(blocks, x, z)};
    for (int leg = 0; leg < length; leg++) {
        int next = sideways;
        if (leg > 0 && random_chance(random, 0.75)) {
            next = sideways ? 0 : 2 * random_below(random, 2) - 1;
            points[count++] = eye_at(blocks, x, z);
        }
        sideways = next;
        x += sideways;
        z -= !sideways;
        if (x < 0 || x > blocks || z < 0)
            return NULL;
    }
    points[count++] = eye_at(blocks, x, z);
    return route_new(points, count, TURN_REACH);
}

static bool has_distractors(const Route *route, const FloorPlan *plan, const Settings *settings,
                            Random *random) {
    Route *distractors[DISTRACTORS];
    if (!route_distractors_as_set(route, plan, settings, random, distractors))
        return false;
    for (int i = 0; i < DISTRACTORS; i++)
        route_free(distractors[i]);
    return true;
}

// Prefers a route that recall-path can ask about.
static bool add_ride(Scene *scene, int blocks, const Settings *settings, GError **error) {
    int length = settings_integer(settings, "city.ride_length");
    Random random = scenario_random(settings, "ride");
    for (int attempt = 0; attempt < TRIES_FOR_A_RIDE; attempt++) {
        Route *route = length <= 2 * blocks ? wander(blocks, length, &random) : NULL;
        if (!route)
            continue;
        route->speed = (float)settings_number(settings, "city.speed");
        scene_set_route(scene, route, true);
        if (has_distractors(route, scene_floor_plan(scene), settings, &random))
            break;
    }
    return scene_route(scene) ||
           fail_input(error, settings_location(settings, "city.ride_length"),
                      "a ride of %d blocks does not fit in the city. Make city.ride_length at most "
                      "twice city.blocks.",
                      length);
}

// To the next crossing along an axis. As the viewer enters one, the distance runs on to the one
// after it without a jump.
static float to_crossing(float place, float crossing, float heading) {
    float ahead = heading > 0 ? crossing - place : place - crossing;
    ahead -= STREET_PITCH * floorf(ahead / STREET_PITCH);
    return ahead + STREET_PITCH * (1 - glm_smoothstep(ENTERED, ENTERING, ahead));
}

static float distance_to_turn(const Scene *scene, Viewpoint viewpoint) {
    vec3s heading = viewpoint_forward((Viewpoint){.yaw = viewpoint.yaw});
    return heading.x * heading.x * to_crossing(viewpoint.position.x, scene->centre.x, heading.x) +
           heading.z * heading.z * to_crossing(viewpoint.position.z, scene->centre.z, heading.z);
}

// An even number puts a ride's start in the middle, with room for its mirror images.
static int count_blocks(const Settings *settings) {
    int blocks = settings_integer(settings, "city.blocks");
    if (blocks || !settings_boolean(settings, "city.ride"))
        return blocks ? blocks : 3;
    int least = settings_is(settings, "route.distractors", "middle") ? 6 : 4;
    return MAX(least, (settings_integer(settings, "city.ride_length") + 3) / 4 * 2);
}

static Scene *create(const Settings *settings, GError **error) {
    int blocks = count_blocks(settings), middle = blocks / 2;
    if (blocks < 2) {
        fail_input(error, settings_location(settings, "city.blocks"),
                   "one block has no crossing inside it. Raise city.blocks.");
        return NULL;
    }
    g_autoptr(Scene) scene = scene_new();
    scene->background = XYZ(0.72f, 0.84f, 0.95f);
    scene->navigation = NAVIGATION_WALK;
    scene->centre = eye_at(blocks, middle, middle);
    scene->start.position = eye_at(blocks, middle, middle + 0.5f);
    scene->walking_speed = (float)settings_number(settings, "city.speed");
    scene_set_floor_plan(scene, streets_floor_plan(blocks));
    streets_add(scene, blocks);
    Random random = scenario_random(settings, "buildings");
    buildings_add(scene, blocks, &random);
    scene->bounds = scene_measure(scene);
    scene->optics = (Optics){glm_rad(settings_number(settings, "city.field_of_view")), 0.4f,
                             4 * box_radius(scene->bounds)};
    scene_advise_bend(scene, (BendAdvice){.angle = 90,
                                          .distance = STREET_PITCH / 2,
                                          .transition = 14,
                                          .distance_from = distance_to_turn,
                                          .preview = 2.5f * STREET_PITCH});
    if (!traffic_add(scene, blocks, settings, error) ||
        (settings_boolean(settings, "city.ride") && !add_ride(scene, blocks, settings, error)))
        return NULL;
    return g_steal_pointer(&scene);
}

static void prefer_ride(Settings *settings) {
    settings_put(settings, "city.ride", "true");
}

const Scenario city_scenario = {
    "city",     settings_table, create, .capabilities = NAMES_VARY, .prefer_ride = prefer_ride,
    .grey = 152};
