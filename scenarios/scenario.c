#include "scenarios/scenario.h"

#include "base/settings/display.h"
#include "scenarios/modifiers/footage/footage.h"
#include "scenarios/modifiers/grid.h"
#include "scenarios/modifiers/ground.h"
#include "scenarios/modifiers/markup.h"
#include "scenarios/modifiers/plot_axes.h"
#include "scenarios/modifiers/ride.h"
#include "scenarios/modifiers/target_changes.h"
#include "scenarios/modifiers/view.h"

static const char *scenario_name(int index) {
    for (int i = 0; scenario_list[i]; i++)
        if (i == index)
            return scenario_list[i]->name;
    return NULL;
}

static unsigned scenario_capabilities(const char *value) {
    for (int i = 0; scenario_list[i]; i++)
        if (g_str_equal(scenario_list[i]->name, value))
            return scenario_list[i]->capabilities;
    return 0;
}

static const Setting common_settings[] = {
    {"scenario", SETTING_CHOICE, .initial = "abstract", .choice_at = scenario_name,
     .capabilities_of = scenario_capabilities, .help = "The kind of scene."},
    {"seed", SETTING_INTEGER, .maximum = 2147483647, .initial = "1",
     .help = "Picks the scene. A study gives each trial its own."},
    {"orbit.random_start", SETTING_BOOLEAN, .initial = "false",
     .help =
         "The seed picks the side from which an orbit starts, so that trials of one model differ."},
    {0}};

// For composition.h, which builds on this file.
static const Setting composition_settings[] = {
    {"panes.layout", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", "row", "column", "sequence"),
     .help = "Where a task's panes go. Auto is a row of up to three, or else two rows. A sequence "
             "shows them one after another."},
    {"panes.order", SETTING_LIST,
     .help = "The panes' numbers as written, in the order of their places, such as [2, 1]. Without "
             "it the places are balanced."},
    {"panes.linked", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether all panes turn together, or only the one under the pointer."},
    {"panes.duration", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long a pane of a sequence shows; 0 for a clip's length, or else 1 s."},
    {"panes.gap", SETTING_NUMBER, "s", 0, 3600, "0.5",
     .help = "The time after a pane of a sequence, in which the mask shows."},
    {"panes.mask", SETTING_CHOICE, .initial = "none", .choices = CHOICES("none", "noise"),
     .help = "What follows each pane of a sequence: the background, or fresh grey noise."},
    {"panes.mask_file", SETTING_PATH, .help = "A picture to use as the mask instead."},
    {0}};

void scenarios_declare(SettingsRegistry *registry) {
    registry_add(registry, "Scene", common_settings);
    registry_add(registry, "Scene", markup_settings);
    registry_add(registry, "Scene", target_changes_settings);
    registry_add(registry, "Scene", ride_settings);
    registry_add(registry, "Scene", grid_settings);
    registry_add(registry, "Scene", ground_settings);
    registry_add(registry, "Axes", plot_axes_settings);
    registry_add(registry, "View", view_settings);
    registry_add(registry, "Display", display_settings);
    registry_add(registry, "Panes", composition_settings);
    registry_add(registry, "Video", footage_settings);
    for (const Scenario *const *scenario = scenario_list; *scenario; scenario++) {
        g_autofree char *section = g_strdup_printf("Scenario %s", (*scenario)->name);
        registry_add(registry, g_intern_string(section), (*scenario)->settings);
    }
}

static void turn_start(Scene *scene, const Settings *settings) {
    Random random = scenario_random(settings, "start");
    float distance = glms_vec3_distance(scene->start.position, scene->centre);
    float yaw = random_between(&random, -G_PI, G_PI);
    scene->start = viewpoint_orbiting(scene->centre, distance, yaw, scene->start.pitch);
}

Scene *scene_create(const Settings *settings, GError **error) {
    const Scenario *scenario = scenario_chosen(settings);
    g_autoptr(Scene) scene =
        display_check(settings, error) ? scenario->create(settings, error) : NULL;
    if (!scene || !plot_axes_apply(scene, settings, error) ||
        !ground_apply(scene, settings, error) || !footage_apply(scene, settings, error) ||
        !markup_apply(scene, settings, error) || !target_changes_apply(scene, settings, error) ||
        !ride_apply(scene, settings, error))
        return NULL;
    if (scene->navigation == NAVIGATION_ORBIT && settings_boolean(settings, "orbit.random_start"))
        turn_start(scene, settings);
    if (!view_apply(scene, settings, error) || !grid_apply(scene, settings, error))
        return NULL;
    scene_set_time(scene, 0);
    return g_steal_pointer(&scene);
}

static void list_paths(const Setting *table, const Settings *settings, GPtrArray *paths) {
    for (const Setting *row = table; row->name; row++)
        if (row->type == SETTING_PATH && *settings_text(settings, row->name))
            g_ptr_array_add(paths, g_strdup(settings_text(settings, row->name)));
}

char **scene_files(const Settings *settings, GError **error) {
    const Scenario *scenario = scenario_chosen(settings);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    if (!scenario->list_files)
        list_paths(scenario->settings, settings, paths);
    else if (!scenario->list_files(settings, paths, error))
        return NULL;
    list_paths(composition_settings, settings, paths);
    if (!footage_list_files(settings, paths, error))
        return NULL;
    list_paths(ride_settings, settings, paths);
    g_ptr_array_add(paths, NULL);
    return (char **)g_ptr_array_steal(paths, NULL);
}
