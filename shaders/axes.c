#include "shaders/axes.h"

#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/shading/shading.h"
#include "shaders/sorting/sorting.h"

// The hooks of the setting that chooses from AXIS_list. An index goes up to that of its NULL.
#define AXIS_HOOKS(axis)                                                                           \
    static const Technique *axis##_at(int index) {                                                 \
        return axis##_list[index] ? &axis##_list[index]->technique : NULL;                         \
    }                                                                                              \
    static const char *axis##_name(int index) {                                                    \
        return axis##_at(index) ? axis##_at(index)->name : NULL;                                   \
    }                                                                                              \
    static unsigned axis##_capabilities(const char *value) {                                       \
        for (int i = 0; axis##_at(i); i++)                                                         \
            if (g_str_equal(axis##_name(i), value))                                                \
                return axis##_at(i)->capabilities;                                                 \
        return 0;                                                                                  \
    }

AXIS_HOOKS(camera)
AXIS_HOOKS(shading)
AXIS_HOOKS(occlusion)

static const Setting axes[] = {
    {"camera", SETTING_CHOICE, .initial = "pinhole", .choice_at = camera_name,
     .capabilities_of = camera_capabilities, .help = "How the scene is projected."},
    {"shading", SETTING_CHOICE, .initial = "phong", .choice_at = shading_name,
     .capabilities_of = shading_capabilities, .help = "How surfaces are lit."},
    {"occlusion", SETTING_CHOICE, .initial = "none", .choice_at = occlusion_name,
     .capabilities_of = occlusion_capabilities, .help = "How hidden targets are revealed."},
    {0},
};

// In the order of `axes`.
static const Technique *(*const technique_at[])(int index) = {camera_at, shading_at, occlusion_at};

void renderer_declare(SettingsRegistry *registry) {
    registry_add(registry, "Rendering", axes);
    registry_add(registry, "Rendering", sorting_settings);
    for (size_t axis = 0; axis < G_N_ELEMENTS(technique_at); axis++)
        for (int i = 0; technique_at[axis](i); i++) {
            const Technique *technique = technique_at[axis](i);
            if (!technique->settings || registry_find(registry, technique->settings->name))
                continue;
            g_autofree char *section = g_strdup_printf("%s: %s", axes[axis].name, technique->name);
            registry_add(registry, g_intern_string(section), technique->settings);
        }
    for (const Medium *const *medium = medium_list; *medium; medium++)
        registry_add(registry, "Rendering", (*medium)->technique.settings);
}

bool renderer_check(const Settings *settings, GError **error) {
    for (size_t axis = 0; axis < G_N_ELEMENTS(technique_at); axis++) {
        const Technique *technique = technique_at[axis](settings_choice(settings, axes[axis].name));
        if (technique->check && !technique->check(settings, error))
            return false;
    }
    for (const Medium *const *medium = medium_list; *medium; medium++)
        if ((*medium)->technique.check && !(*medium)->technique.check(settings, error))
            return false;
    return true;
}

bool renderer_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    for (size_t axis = 0; axis < G_N_ELEMENTS(technique_at); axis++) {
        const Technique *technique = technique_at[axis](settings_choice(settings, axes[axis].name));
        if (technique->check_scene && !technique->check_scene(settings, scene, error))
            return false;
    }
    return true;
}
