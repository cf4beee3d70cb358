// A generated car with its engine, seats and other parts inside its body.
#include "scenarios/definition.h"
#include "scenarios/modelling/primitives.h"
#include "scenarios/scene/selection.h"
#include "scenarios/vehicle/body.h"
#include "scenarios/vehicle/variation.h"

enum {
    SEGMENTS = 32 // enough for the 115,000 triangles of the original study's car
};

static const Setting settings_table[] = {
    {"vehicle.targets", SETTING_LIST, .initial = "engine,seat,steering wheel,wheel",
     .help = "Name patterns of the parts to reveal."},
    {"vehicle.window_opacity", SETTING_NUMBER, .minimum = 0.05, .maximum = 1, .initial = "1",
     .help = "At 1 the windows hide the cabin, so that only a technique reveals it."},
    {"vehicle.crate", SETTING_BOOLEAN, .initial = "false",
     .help = "Stands a crate beside the car, which hides its tail at first and is never a target."},
    {"vehicle.varied", SETTING_BOOLEAN, .initial = "false",
     .help = "Whether the seed picks the car's paint, width, wheelbase and roof height."},
    {"vehicle.pieces", SETTING_INTEGER, .maximum = MOST_PIECES, .initial = "0",
     .help = "How many look-alike pieces of five cubes lie at random places in the car, instead of "
             "its engine, battery, fuel tank and suitcase. They are the targets unless "
             "vehicle.targets is set."},
    {0}};

typedef enum {
    REGION_SHELL = 1,
    REGION_ENGINE_BAY,
    REGION_CABIN,
    REGION_BOOT,
    REGION_UNDERSIDE,
} VehicleRegion;

typedef struct {
    const char *name, *kind;
    const Primitive *primitives;
    VehicleRegion region;
    float position[3];
    float turns; // about the vertical
} VehiclePart;

enum {
    RUBBER = 0x1e1f22,
    PLASTIC = 0x34373d,
    IRON = 0x646a73,
    ALLOY = 0xc9ced6,
    RED = 0xd8281c,
    YELLOW = 0xf5c518,
    GREEN = 0x2f9e4f,
    BLUE = 0x2a62c9,
    LEATHER = 0xe08a2c,
    DARK_LEATHER = 0xb5641a,
};

// Its outer face is towards +X.
static const Primitive wheel[] = {
    {RING, RUBBER, SIDES, {0.04f, 0, 0}, {1, 0, 0}, 0.275f, 0.064f},
    {RING, RUBBER, ALONE, {0, 0, 0}, {1, 0, 0}, 0.275f, 0.065f},
    {RING, ALLOY, ALONE, {0.085f, 0, 0}, {1, 0, 0}, 0.222f, 0.017f},
    {ROD, IRON, ALONE, {-0.06f, 0, 0}, {0.03f, 0, 0}, 0.22f, 0.22f},
    {ROD, ALLOY, ALONE, {0.085f, 0, 0}, {0.075f, 0.22f, 0}, 0.032f, 0.018f, .copies = 7},
    {BALL, ALLOY, ALONE, {0.085f, 0, 0}, {0.04f, 0.065f, 0.065f}},
    {0}};

static const Primitive engine[] = {
    {BLOCK, IRON, ALONE, {0, 0.3f, 0}, {0.3f, 0.12f, 0.5f}, 0.03f},
    {BLOCK, ALLOY, ALONE, {0, 0.49f, 0}, {0.42f, 0.3f, 0.6f}, 0.03f},
    {BLOCK, RED, SIDES, {0.18f, 0.68f, 0}, {0.2f, 0.15f, 0.62f}, 0.045f},
    {ROD,
     RUBBER,
     SIDES,
     {0.19f, 0.74f, -0.21f},
     {0.19f, 0.775f, -0.21f},
     0.028f,
     0.024f,
     COPIES(4, 0, 0, 0.14f)},
    {ROD, ALLOY, ALONE, {0, 0.64f, 0}, {0, 0.79f, 0}, 0.06f, 0.06f},
    {ROD, ALLOY, ALONE, {0, 0.79f, 0}, {0, 0.84f, 0}, 0.15f, 0.14f},
    {LIMB,
     YELLOW,
     SIDES,
     {0.24f, 0.58f, -0.21f},
     {0.35f, 0.53f, -0.21f},
     0.028f,
     0.028f,
     COPIES(4, 0, 0, 0.14f)},
    {ROD,
     YELLOW,
     SIDES,
     {0.35f, 0.53f, -0.21f},
     {0.33f, 0.38f, -0.21f},
     0.028f,
     0.028f,
     COPIES(4, 0, 0, 0.14f)},
    {LIMB, YELLOW, SIDES, {0.33f, 0.37f, 0.21f}, {0.33f, 0.37f, -0.3f}, 0.036f, 0.04f},
    {ROD, RUBBER, ALONE, {0, 0.42f, 0.3f}, {0, 0.42f, 0.345f}, 0.085f, 0.085f},
    {ROD, RUBBER, SIDES, {0.13f, 0.57f, 0.3f}, {0.13f, 0.57f, 0.345f}, 0.055f, 0.055f},
    {ROD, IRON, ALONE, {0, 0.45f, -0.3f}, {0, 0.4f, -0.62f}, 0.17f, 0.09f},
    {0}};

static const Primitive radiator[] = {
    {BLOCK, PLASTIC, ALONE, {0, 0.53f, 0}, {0.84f, 0.38f, 0.05f}, 0.015f},
    {BLOCK, ALLOY, ALONE, {0, 0.39f, 0}, {0.76f, 0.015f, 0.07f}, COPIES(9, 0, 0.035f)},
    {ROD, YELLOW, ALONE, {0.3f, 0.72f, 0}, {0.3f, 0.745f, 0}, 0.03f, 0.03f},
    {0}};

static const Primitive battery[] = {
    {BLOCK, BLUE, ALONE, {0, 0, 0}, {0.17f, 0.17f, 0.26f}, 0.012f},
    {BLOCK, RUBBER, ALONE, {0, 0.095f, 0}, {0.18f, 0.03f, 0.27f}, 0.01f},
    {ROD, RED, ALONE, {0, 0.1f, 0.09f}, {0, 0.14f, 0.09f}, 0.022f, 0.02f},
    {ROD, ALLOY, ALONE, {0, 0.1f, -0.09f}, {0, 0.14f, -0.09f}, 0.022f, 0.02f},
    {0}};

static const Primitive front_seat[] = {
    {BLOCK, LEATHER, ALONE, {0, 0.42f, 0}, {0.46f, 0.16f, 0.52f}, 0.06f, .tilt = -6},
    {BLOCK, LEATHER, ALONE, {0, 0.75f, -0.31f}, {0.46f, 0.62f, 0.13f}, 0.06f, .tilt = -15},
    {LIMB, DARK_LEATHER, SIDES, {0.2f, 0.47f, -0.18f}, {0.2f, 0.5f, 0.2f}, 0.055f, 0.055f},
    {LIMB, DARK_LEATHER, SIDES, {0.21f, 0.56f, -0.21f}, {0.19f, 0.96f, -0.33f}, 0.06f, 0.05f},
    {ROD, ALLOY, SIDES, {0.06f, 1.02f, -0.385f}, {0.06f, 1.12f, -0.4f}, 0.009f, 0.009f},
    {BLOCK, LEATHER, ALONE, {0, 1.16f, -0.4f}, {0.25f, 0.16f, 0.1f}, 0.045f, .tilt = -6},
    {BLOCK, PLASTIC, SIDES, {0.17f, 0.31f, 0}, {0.04f, 0.1f, 0.46f}},
    {0}};

static const Primitive rear_seat[] = {
    {BLOCK, LEATHER, SIDES, {0.31f, 0.42f, 0}, {0.62f, 0.2f, 0.48f}, 0.07f, .tilt = -5},
    {BLOCK, LEATHER, SIDES, {0.31f, 0.74f, -0.3f}, {0.62f, 0.56f, 0.13f}, 0.06f, .tilt = -18},
    {BLOCK, DARK_LEATHER, SIDES, {0.33f, 1.07f, -0.39f}, {0.25f, 0.14f, 0.1f}, 0.045f, .tilt = -10},
    {0}};

static const Primitive steering_wheel[] = {
    {RING, GREEN, ALONE, {0, 0, 0}, {0, 0.42f, -0.9f}, 0.17f, 0.022f},
    {LIMB, ALLOY, SIDES, {0, -0.01f, 0.02f}, {0.165f, 0, 0}, 0.022f, 0.015f},
    {LIMB, ALLOY, ALONE, {0, -0.01f, 0.02f}, {0, -0.15f, -0.07f}, 0.022f, 0.015f},
    {BALL, GREEN, ALONE, {0, -0.005f, 0.01f}, {0.06f, 0.055f, 0.035f}, .tilt = 25},
    {ROD, PLASTIC, ALONE, {0, -0.01f, 0.02f}, {0, -0.09f, 0.19f}, 0.03f, 0.04f},
    {0}};

static const Primitive dashboard[] = {
    {BLOCK, PLASTIC, ALONE, {0, 0.78f, 0}, {1.56f, 0.26f, 0.26f}, 0.08f},
    {BLOCK, PLASTIC, ALONE, {0.38f, 0.9f, -0.03f}, {0.36f, 0.12f, 0.2f}, 0.05f},
    {ROD,
     ALLOY,
     ALONE,
     {0.31f, 0.88f, -0.14f},
     {0.31f, 0.88f, -0.1f},
     0.045f,
     0.045f,
     COPIES(2, 0.14f)},
    {BLOCK, BLUE, ALONE, {0, 0.8f, -0.13f}, {0.2f, 0.1f, 0.02f}},
    {0}};

static const Primitive fuel_tank[] = {
    {BLOCK, GREEN, ALONE, {0, 0, 0}, {0.95f, 0.22f, 0.3f}, 0.08f},
    {LIMB, GREEN, ALONE, {0.42f, 0.05f, 0}, {0.74f, 0.27f, 0}, 0.03f, 0.03f},
    {BALL, RED, ALONE, {0.76f, 0.28f, 0}, {0.03f, 0.05f, 0.05f}},
    {0}};

static const Primitive suitcase[] = {
    {BLOCK, 0x8a3fb5, ALONE, {0, 0, 0}, {0.7f, 0.2f, 0.4f}, 0.04f},
    {BLOCK, RUBBER, SIDES, {0.2f, 0, 0}, {0.04f, 0.21f, 0.41f}, 0.02f},
    {RING, RUBBER, ALONE, {0, 0, -0.2f}, {0, 1, 0}, 0.06f, 0.013f},
    {0}};

static const Primitive exhaust[] = {
    {LIMB, IRON, ALONE, {0, 0, 1.05f}, {0, 0, -1.55f}, 0.028f, 0.028f},
    {LIMB, ALLOY, ALONE, {0, 0, -1.6f}, {0, 0, -1.95f}, 0.075f, 0.075f},
    {ROD, ALLOY, ALONE, {0, 0, -1.95f}, {0, 0, -2.23f}, 0.035f, 0.04f},
    {0}};

static const Primitive chassis[] = {
    {BLOCK, PLASTIC, ALONE, {0, 0.24f, 0}, {1.66f, 0.04f, 1.88f}},
    {BLOCK, PLASTIC, ALONE, {0, 0.255f, 0}, {1.24f, 0.03f, 4}},
    {ROD,
     IRON,
     ENDS,
     {-0.72f, AXLE_HEIGHT, AXLE_DISTANCE},
     {0.72f, AXLE_HEIGHT, AXLE_DISTANCE},
     0.035f,
     0.035f},
    {LIMB, IRON, ALONE, {0, 0.36f, 0.8f}, {0, AXLE_HEIGHT, -AXLE_DISTANCE}, 0.04f, 0.04f},
    {BALL, IRON, ALONE, {0, AXLE_HEIGHT, -AXLE_DISTANCE}, {0.13f, 0.09f, 0.12f}},
    {0}};

static const Primitive fittings[] = {
    {BALL, PLASTIC, SIDES, {0.95f, 0.97f, 0.68f}, {0.1f, 0.06f, 0.045f}},
    {LIMB, PLASTIC, SIDES, {0.85f, 0.92f, 0.72f}, {0.92f, 0.95f, 0.69f}, 0.02f, 0.02f},
    {LIMB,
     ALLOY,
     SIDES,
     {0.88f, 0.83f, -0.2f},
     {0.88f, 0.83f, -0.08f},
     0.016f,
     0.016f,
     COPIES(2, -0.002f, 0.015f, -0.85f)},
    {0}};

static const VehiclePart vehicle_parts[] = {
    {"engine", "engine", engine, REGION_ENGINE_BAY, {0, 0, 1.46f}},
    {"radiator", "radiator", radiator, REGION_ENGINE_BAY, {0, 0, 1.98f}},
    {"battery", "battery", battery, REGION_ENGINE_BAY, {0.5f, 0.66f, 1.6f}},
    {"seat-left", "seat", front_seat, REGION_CABIN, {0.38f, 0, 0.02f}},
    {"seat-right", "seat", front_seat, REGION_CABIN, {-0.38f, 0, 0.02f}},
    {"seat-rear", "seat", rear_seat, REGION_CABIN, {0, 0, -0.8f}},
    {"steering-wheel", "steering wheel", steering_wheel, REGION_CABIN, {0.38f, 0.87f, 0.42f}},
    {"dashboard", "dashboard", dashboard, REGION_CABIN, {0, 0, 0.73f}},
    {"fuel-tank", "fuel tank", fuel_tank, REGION_BOOT, {0, 0.42f, -1.88f}},
    {"suitcase", "suitcase", suitcase, REGION_BOOT, {-0.1f, 0.68f, -1.75f}},
    {"wheel-front-left", "wheel", wheel, REGION_UNDERSIDE, {0.78f, AXLE_HEIGHT, AXLE_DISTANCE}},
    {"wheel-rear-left", "wheel", wheel, REGION_UNDERSIDE, {0.78f, AXLE_HEIGHT, -AXLE_DISTANCE}},
    {"wheel-front-right",
     "wheel",
     wheel,
     REGION_UNDERSIDE,
     {-0.78f, AXLE_HEIGHT, AXLE_DISTANCE},
     0.5f},
    {"wheel-rear-right",
     "wheel",
     wheel,
     REGION_UNDERSIDE,
     {-0.78f, AXLE_HEIGHT, -AXLE_DISTANCE},
     0.5f},
    {"exhaust", "exhaust", exhaust, REGION_UNDERSIDE, {-0.4f, 0.2f, 0}},
    {"chassis", NULL, chassis, REGION_UNDERSIDE},
    {"fittings", NULL, fittings, REGION_SHELL},
    {0}};

static const Primitive crate[] = {
    {BLOCK, 0xc8a46e, ALONE, {0, 0.85f, 0}, {0.7f, 1.7f, 1.7f}},
    {BLOCK, 0x96713f, CORNERS, {0.32f, 0.85f, 0.82f}, {0.1f, 1.72f, 0.1f}},
    {BLOCK, 0x96713f, ALONE, {0, 0.05f, 0}, {0.73f, 0.1f, 1.73f}, COPIES(2, 0, 1.59f)},
    {0}};

static const VehiclePart vehicle_crate = {"crate", NULL, crate, 0, {1.6f, 0, -0.6f}};

static void add_part(Scene *scene, const VehiclePart *part) {
    g_autoptr(Mesh) mesh = primitives_mesh(part->primitives, SEGMENTS);
    SceneObject *object = scene_add(scene, mesh, part->kind, "%s", part->name);
    vec3s position = XYZ(part->position[0], part->position[1], part->position[2]);
    object->transform = placement_at(position, Y_AXIS, part->turns, 1);
    object->region = part->region;
}

// Whether it takes room that the pieces need.
static bool is_loose(const VehiclePart *part) {
    return part->region == REGION_BOOT || part->primitives == engine || part->primitives == battery;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(Scene) scene = scene_new();
    int pieces = settings_integer(settings, "vehicle.pieces");
    for (const VehiclePart *part = vehicle_parts; part->name; part++)
        if (!pieces || !is_loose(part))
            add_part(scene, part);
    Random random = scenario_random(settings, "pieces");
    vehicle_add_pieces(scene, pieces, &random);
    Body body = body_build();
    scene_add(scene, body.paintwork, NULL, "body")->region = REGION_SHELL;
    SceneObject *windows = scene_add(scene, body.windows, NULL, "windows");
    windows->region = REGION_SHELL;
    windows->opacity = settings_number(settings, "vehicle.window_opacity");
    mesh_unref(body.paintwork);
    mesh_unref(body.windows);
    random = scenario_random(settings, "car");
    if (settings_boolean(settings, "vehicle.varied"))
        vehicle_vary(scene, &random);
    if ((!pieces || settings_changed(settings, "vehicle.targets")) &&
        !selection_mark_targets(scene, settings, "vehicle.targets", error))
        return NULL;
    if (settings_boolean(settings, "vehicle.crate"))
        add_part(scene, &vehicle_crate);
    scene_frame(scene, scene_measure(scene), 55, 22);
    return g_steal_pointer(&scene);
}

const Scenario vehicle_scenario = {"vehicle", settings_table, create};
