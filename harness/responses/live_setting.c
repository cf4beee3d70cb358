#include "harness/responses/live_setting.h"

#include "base/platform/file.h"
#include "base/text.h"
#include "scenarios/composition.h"
#include "scenarios/definition.h"
#include "scenarios/image/raster.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/particles/particles.h"
#include "scenarios/scenario.h"
#include "scenarios/volume/block.h"
#include "shaders/camera/camera.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/own/library.h"
#include "shaders/shading/baking/recipe.h"
#include "shaders/shading/shading.h"
#include "shaders/shading/shadow_map.h"

#include <string.h>

// What can be made and loaded anew in the time of a frame.
enum {
    MOST_REMADE_ELEMENTS = 50000, // triangles or particles
    MOST_REMADE_BYTES = 500000,
    MOST_RESCALED_PIXELS = 1100000
};

static bool table_has(const Setting *table, const char *name) {
    for (; table && table->name; table++)
        if (g_str_equal(table->name, name))
            return true;
    return false;
}

static bool shader_has(const OwnShader *shader, const char *name) {
    for (int i = 0; shader && i < shader->uniform_count; i++)
        if (g_str_equal(shader->uniforms[i].row.name, name))
            return true;
    return false;
}

// Whether the part that it belongs to is in use.
static bool is_drawn_with(const Scene *scene, const Settings *settings, const char *name) {
    const char *section = registry_section_of(settings_registry(settings), name);
    OwnShaders own = own_shaders(settings);
    for (const OwnShader **effect = own.effects; *effect; effect++)
        if (shader_has(*effect, name))
            return true;
    if (g_str_has_prefix(section, "Scenario "))
        return table_has(scenario_chosen(settings)->settings, name);
    if (scene_raster(scene))
        return false;
    if (g_str_has_prefix(section, "camera: "))
        return table_has(camera_list[settings_choice(settings, "camera")]->technique.settings,
                         name);
    if (g_str_has_prefix(section, "occlusion: "))
        return table_has(occlusion_list[settings_choice(settings, "occlusion")]->technique.settings,
                         name);
    for (const Medium *const *medium = medium_list; *medium; medium++)
        if (table_has((*medium)->technique.settings, name))
            return scene_attachment(scene, (*medium)->technique.name);
    if (table_has(shadow_settings, name))
        return shading_transport(settings) >= TRANSPORT_SHADOWS;
    if (table_has(bake_settings, name) || table_has(bounce_settings, name))
        return shading_transport(settings) >= TRANSPORT_OCCLUSION;
    return shader_has(own.shading, name) || !strstr(section, " shader: ");
}

static Settings *with_value(const Settings *settings, const char *name, double value,
                            Location where, GError **error) {
    g_autoptr(Settings) changed = settings_copy(settings);
    return settings_set(changed, name, number_text(value).text, where, error)
               ? g_steal_pointer(&changed)
               : NULL;
}

static bool changes_bake(const Settings *first, const Settings *second) {
    Recipe a = recipe_read(first, true), b = recipe_read(second, true);
    return !glms_vec3_eqv(a.key_direction, b.key_direction) || a.key != b.key || a.sky != b.sky ||
           !glms_vec3_eqv(a.sky_slope, b.sky_slope);
}

static int64_t element_count(const Scene *scene) {
    int64_t count = scene_volume(scene) ? (int64_t)volume_sample_count(scene_volume(scene)) : 0;
    for (int i = 0; i < scene->object_count; i++)
        count += scene->objects[i].mesh->triangle_count;
    const ParticleSeries *series = scene_particles(scene);
    for (int i = 0; series && i < series->shown_count; i++)
        count += series->shown[i]->count;
    for (int i = 0; i < scene->pane_count; i++)
        count += scene->panes[i].scene ? element_count(scene->panes[i].scene) : 0;
    return count;
}

static int64_t file_bytes(const Settings *settings) {
    g_auto(GStrv) paths = scene_files(settings, NULL);
    int64_t bytes = 0;
    for (char **path = paths; path && *path; path++)
        bytes += file_status(*path).size;
    return bytes;
}

// Why it would take too long; or NULL.
static const char *cost_of_remaking(const Scene *scene, const Settings *settings) {
    const Raster *raster = scene_raster(scene);
    if (raster)
        return raster->duration > 0 ||
                       (int64_t)raster->width * raster->height > MOST_RESCALED_PIXELS
                   ? "the picture must be resampled, and it moves or has over a million pixels"
                   : NULL;
    if (file_bytes(settings) > MOST_REMADE_BYTES)
        return "the scene must be made anew, from files of over 500 kB";
    return element_count(scene) > MOST_REMADE_ELEMENTS
               ? "the scene must be made anew, and it has over 50,000 triangles, particles or "
                 "samples"
               : NULL;
}

// Tries the value as a trial would.
static bool try_value(const LiveSetting *live, Scene *scene, const Settings *settings,
                      const Settings *changed, const char **cost, GError **error) {
    if (live->kind == CHANGE_VIEW) {
        bool possible = view_apply(scene, changed, error);
        return view_apply(scene, settings, NULL) && possible;
    }
    g_autoptr(Scene) remade = NULL;
    if (live->kind == CHANGE_SCENE && !(remade = scene_create(changed, error)))
        return false;
    if (remade)
        *cost = cost_of_remaking(remade, changed);
    return compositor_check(changed, remade ? remade : scene, error);
}

static bool check_stimulus(const LiveSetting *live, Scene *scene, const Settings *settings,
                           const double *values, Location where, GError **error) {
    const char *name = live->name;
    if (!is_drawn_with(scene, settings, name))
        return fail_input(error, where,
                          "%s would change nothing here, as what it belongs to is not in use. "
                          "Choose that, or adjust another setting.",
                          name);
    Transport transport = scene_raster(scene) ? TRANSPORT_LOCAL : shading_transport(settings);
    const char *cost = live->kind == CHANGE_SCENE ? cost_of_remaking(scene, settings) : NULL;
    if (transport >= TRANSPORT_OCCLUSION && live->kind == CHANGE_SCENE)
        cost = "the lighting must be baked anew";
    if (transport > TRANSPORT_LOCAL && settings_boolean(settings, "light.match_luminance") &&
        (live->kind == CHANGE_SCENE || g_str_has_prefix(name, "light.")))
        cost = "light.match_luminance must measure the scene anew";
    // A count goes up by stages, so that no huge scene is made only to be refused.
    double stage = fmax(values[0], 1);
    for (int i = 0; !cost && i < 3; i++) {
        bool staged = i == 1 && live->kind == CHANGE_SCENE && 8 * stage < values[1];
        g_autoptr(Settings) changed =
            with_value(settings, name, staged ? stage *= 8 : values[i], where, error);
        i -= staged;
        if (changed && transport >= TRANSPORT_OCCLUSION && changes_bake(settings, changed))
            cost = "the lighting must be baked anew";
        else if (!changed || !try_value(live, scene, settings, changed, &cost, error))
            return false;
    }
    return !cost || fail_input(error, where,
                               "%s cannot change within a frame's time: %s. Adjust another "
                               "setting, or vary this one between trials with a staircase.",
                               name, cost);
}

static bool has_pane(const LiveSetting *live, int pane) {
    return live->pane < 0 || live->pane == pane;
}

static void release(void *data) {
    g_clear_pointer(&((LiveSetting *)data)->remade, scene_free);
}

LiveSetting *live_setting_new(Trial *trial, const char *name, int pane, const double values[3],
                              Location where, GError **error) {
    const char *section = registry_section_of(settings_registry(trial->settings), name);
    if (g_str_equal(name, "seed") ||
        text_index(section, CHOICES("Trials", "Training", "Tasks", "Responses", "Edition", "Panes",
                                    "Display")) >= 0) {
        fail_input(error, where,
                   "%s is no quantity of the picture, so it cannot change within a frame's time. "
                   "Adjust another setting.",
                   name);
        return NULL;
    }
    LiveSetting *live = arena_array(trial->arena, LiveSetting, 1);
    *live = (LiveSetting){name, pane,
                          table_has(view_settings, name) ? CHANGE_VIEW
                          : registry_find(settings_registry(trial->settings), name)->live
                              ? CHANGE_RENDERER
                              : CHANGE_SCENE};
    arena_keep(trial->arena, live, release);
    Scene *scene = trial->scene;
    if (!composition_count(scene))
        return check_stimulus(live, scene, trial->settings, values, where, error) ? live : NULL;
    for (int i = 0; i < composition_count(scene); i++)
        if (has_pane(live, i) && !check_stimulus(live, scene->panes[i].scene,
                                                 scene->panes[i].settings, values, where, error))
            return NULL;
    return live;
}

static bool change_view(const LiveSetting *live, Presentation *presentation, const char *value,
                        GError **error) {
    Scene *scene = presentation->trial->scene;
    // A navigator takes up a new speed from where it is, without a jump.
    bool places = text_index(live->name, CHOICES("view.spin", "view.rock_period")) < 0;
    for (int i = 0; i < composition_count(scene); i++) {
        Pane *pane = &scene->panes[i];
        if (!has_pane(live, i))
            continue;
        settings_put(pane->settings, live->name, value);
        if (!view_apply(pane->scene, pane->settings, error))
            return false;
        Navigator *navigator = &presentation->panes.navigators[i];
        if (places)
            presentation->panes.viewpoints[i] = navigator->viewpoint =
                view_moved(pane->scene, navigator->time);
    }
    // Which also has still panes drawn again.
    compositor_set(presentation->compositor, live->pane, live->name, value);
    if (composition_count(scene))
        return true;
    g_autoptr(Settings) changed = settings_copy(presentation->trial->settings);
    settings_put(changed, live->name, value);
    presentation->follows_start = places;
    return view_apply(scene, changed, error);
}

static bool load(Presentation *presentation, Scene *scene, const Settings *settings,
                 GError **error) {
    Compositor *compositor = compositor_new(presentation->renderer, scene, settings, error);
    if (!compositor)
        return false;
    compositor_free(presentation->compositor);
    presentation->compositor = compositor;
    return true;
}

// Or the view would follow the scene's size, and hide the very change that is judged.
static void keep_framing(Scene *scene, const Scene *first) {
    scene->start = first->start;
    scene->optics = first->optics;
    scene->centre = first->centre;
    scene->view = first->view;
}

static bool remake_whole(LiveSetting *live, Presentation *presentation, const char *value,
                         GError **error) {
    g_autoptr(Settings) changed = settings_copy(presentation->trial->settings);
    settings_put(changed, live->name, value);
    g_autoptr(Scene) scene = scene_create(changed, error);
    if (!scene)
        return false;
    keep_framing(scene, presentation->trial->scene);
    if (!load(presentation, scene, changed, error))
        return false;
    g_clear_pointer(&live->remade, scene_free);
    live->remade = g_steal_pointer(&scene);
    return true;
}

// The contents are exchanged, as the navigator and the panes point to the scenes.
static void exchange(const LiveSetting *live, Scene *whole, GPtrArray *others) {
    for (int i = 0, next = 0; i < composition_count(whole); i++)
        if (has_pane(live, i)) {
            Scene *other = others->pdata[next++], held = *other;
            *other = *whole->panes[i].scene;
            *whole->panes[i].scene = held;
        }
}

static bool remake_panes(LiveSetting *live, Presentation *presentation, const char *value,
                         GError **error) {
    Scene *whole = presentation->trial->scene;
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func((GDestroyNotify)scene_free);
    for (int i = 0; i < composition_count(whole); i++) {
        if (!has_pane(live, i))
            continue;
        settings_put(whole->panes[i].settings, live->name, value);
        Scene *scene = scene_create(whole->panes[i].settings, error);
        if (!scene)
            return false;
        keep_framing(scene, whole->panes[i].scene);
        g_ptr_array_add(others, scene);
    }
    exchange(live, whole, others);
    if (load(presentation, whole, presentation->trial->settings, error))
        return true;
    exchange(live, whole, others);
    return false;
}

bool live_setting_show(LiveSetting *live, Presentation *presentation, double value,
                       GError **error) {
    NumberText text = number_text(value);
    if (live->kind == CHANGE_VIEW)
        return change_view(live, presentation, text.text, error);
    if (live->kind == CHANGE_SCENE)
        return (composition_count(presentation->trial->scene) ? remake_panes : remake_whole)(
            live, presentation, text.text, error);
    compositor_set(presentation->compositor, live->pane, live->name, text.text);
    return true;
}
