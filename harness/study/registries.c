#include "harness/study/registries.h"

#include "base/io/path.h"
#include "base/platform/system.h"
#include "harness/run/card.h"
#include "harness/screens/form.h"
#include "harness/screens/widget.h"
#include "scenarios/scenario.h"
#include "shaders/axes.h"
#include "trials/session/strings.h"
#include "trials/tasks/task.h"

char *bundled_studies_folder(void) {
    g_autofree char *programs = system_program_folder();
    return g_canonicalize_filename("../share/sightline/studies", programs);
}

char **bundled_study_names(void) {
    g_autofree char *folder = bundled_studies_folder();
    g_autofree char *inner = g_build_filename(folder, "templates", NULL);
    g_auto(GStrv) studies = path_list_stems(folder, ".yaml");
    g_auto(GStrv) templates = path_list_stems(inner, "");
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_strv_builder_addv(names, (const char **)studies);
    g_strv_builder_addv(names, (const char **)templates);
    return g_strv_builder_end(names);
}

const Registries *registries_new(Arena *arena) {
    return registries_with_editions(arena, &editions);
}

const Registries *registries_with_editions(Arena *arena, const Editions *tables) {
    SettingsRegistry *settings = arena_keep(arena, registry_new(), (GDestroyNotify)registry_free);
    editions_declare(tables, DEFAULT_OF_SETTING, settings);
    trials_declare(settings);
    scenarios_declare(settings);
    renderer_declare(settings);
    registry_add(settings, "Pages", theme_settings);
    SettingsRegistry *strings = arena_keep(arena, registry_new(), (GDestroyNotify)registry_free);
    registry_add(strings, "Screens", form_strings);
    registry_add(strings, "Screens", card_strings);
    strings_declare(strings);
    const char *studies = arena_take(arena, bundled_studies_folder());
    Registries *registries = arena_array(arena, Registries, 1);
    *registries = (Registries){settings, strings, arena_format(arena, "%s/questionnaires", studies),
                               response_list, tables};
    return registries;
}
