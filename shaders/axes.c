#include "shaders/axes.h"

#include "shaders/effects/antialiasing.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/own/library.h"
#include "shaders/shading/shading.h"
#include "shaders/sorting/sorting.h"
#include "shaders/stereo/stereo.h"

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

// The built-in models, and then the examples.
static const char *shading_or_example(int index) {
    int count = 0;
    while (shading_at(count))
        count++;
    return index < count ? shading_name(index) : example_shading_name(index - count);
}

static const char *effect_name(int index) {
    return index ? example_effect_name(index - 1) : "none";
}

static const Setting axes[] = {
    {"camera", SETTING_CHOICE, .initial = "pinhole", .choice_at = camera_name,
     .capabilities_of = camera_capabilities, .help = "How the scene is projected."},
    {"shading", SETTING_CHOICE, .initial = "phong", .choice_at = shading_or_example,
     .files = &own_files, .capabilities_of = shading_capabilities,
     .help = "How surfaces are lit: by a built-in model, or by the shade() in a file of your own."},
    {"occlusion", SETTING_CHOICE, .initial = "none", .choice_at = occlusion_name,
     .capabilities_of = occlusion_capabilities, .help = "How hidden targets are revealed."},
    {"effects", SETTING_LIST, .choice_at = effect_name, .files = &own_files,
     .help = "Passes over the finished frame, in order: examples, or the effect() in files of your "
             "own."},
    {0},
};

// In the order of `axes`.
static const Technique *(*const technique_at[])(int index) = {camera_at, shading_at, occlusion_at};

static const Technique *chosen(const Settings *settings, size_t axis) {
    int choice = settings_choice(settings, axes[axis].name);
    return technique_at[axis] == shading_at ? &shading_of_choice(choice)->technique
                                            : technique_at[axis](choice);
}

void renderer_declare(SettingsRegistry *registry) {
    registry_add(registry, "Rendering", axes);
    registry_add(registry, "Rendering", antialiasing_settings);
    registry_add(registry, "Rendering", sorting_settings);
    registry_add(registry, "Stereo", stereo_settings);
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
    own_declare_examples(registry);
}

bool renderer_check(const Settings *settings, GError **error) {
    for (size_t axis = 0; axis < G_N_ELEMENTS(technique_at); axis++) {
        const Technique *technique = chosen(settings, axis);
        if (technique->check && !technique->check(settings, error))
            return false;
    }
    for (const Medium *const *medium = medium_list; *medium; medium++)
        if ((*medium)->technique.check && !(*medium)->technique.check(settings, error))
            return false;
    return own_check(settings, error);
}

bool renderer_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    for (size_t axis = 0; axis < G_N_ELEMENTS(technique_at); axis++) {
        const Technique *technique = chosen(settings, axis);
        if (technique->check_scene && !technique->check_scene(settings, scene, error))
            return false;
    }
    return true;
}
