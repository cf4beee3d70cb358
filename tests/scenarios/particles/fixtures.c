#include "tests/scenarios/particles/fixtures.h"

#include "harness/study/registries.h"
#include "scenarios/scenario.h"
#include "tests/support/assignments.h"
#include "trials/protocol/shape.h"

Settings *settings_of(const char *words) {
    static Arena *arena;
    static const Registries *registries;
    if (!arena)
        registries = registries_new(arena = arena_new());
    return arena_settings(arena, settings_of_words(registries->settings, words));
}

G_GNUC_PRINTF(1, 0) static Scene *create(const char *format, va_list arguments, GError **error) {
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    return scene_create(settings_of(words), error);
}

Scene *scene_of(const char *format, ...) {
    g_autoptr(GError) error = NULL;
    va_list arguments;
    va_start(arguments, format);
    Scene *scene = create(format, arguments, &error);
    va_end(arguments);
    g_assert_no_error(error);
    return scene;
}

char *refusal_of(const char *format, ...) {
    g_autoptr(GError) error = NULL;
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(Scene) scene = create(format, arguments, &error);
    va_end(arguments);
    g_assert_null(scene);
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    return g_strdup(error->message);
}

const char *sample(const char *name) {
    g_autofree char *relative = g_strconcat("tests/fuzz/particles/", name, NULL);
    return source_path(relative);
}
