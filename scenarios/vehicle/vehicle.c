// A generated car with its engine, seats and other parts inside its body.
#include "scenarios/definition.h"
#include "scenarios/scene/selection.h"
#include "scenarios/vehicle/body.h"
#include "scenarios/vehicle/parts.h"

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
    {0}};

static void add_part(Scene *scene, const VehiclePart *part) {
    Builder builder = builder_start(SEGMENTS);
    primitives_add(&builder, part->primitives);
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *object = scene_add(scene, mesh, part->kind, "%s", part->name);
    vec3s position = XYZ(part->position[0], part->position[1], part->position[2]);
    object->transform = placement_at(position, Y_AXIS, part->turns, 1);
    object->region = part->region;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(Scene) scene = scene_new();
    for (const VehiclePart *part = vehicle_parts; part->name; part++)
        add_part(scene, part);
    Body body = body_build();
    scene_add(scene, body.paintwork, NULL, "body")->region = REGION_SHELL;
    SceneObject *windows = scene_add(scene, body.windows, NULL, "windows");
    windows->region = REGION_SHELL;
    windows->opacity = settings_number(settings, "vehicle.window_opacity");
    mesh_unref(body.paintwork);
    mesh_unref(body.windows);
    if (!selection_mark_targets(scene, settings, "vehicle.targets", error))
        return NULL;
    if (settings_boolean(settings, "vehicle.crate"))
        add_part(scene, &vehicle_crate);
    scene_frame(scene, scene_measure(scene), 55, 22);
    return g_steal_pointer(&scene);
}

const Scenario vehicle_scenario = {"vehicle", settings_table, create};
