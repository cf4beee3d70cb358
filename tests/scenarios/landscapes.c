#include "tests/scenarios/landscapes.h"

#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "harness/window/offscreen.h"
#include "scenarios/scenario.h"
#include "tests/support/assignments.h"
#include "trials/protocol/shape.h"

#include <string.h>

static Arena *arena;
static const Registries *registries;
static Offscreen *offscreen;

int rig_run(void) {
    arena = arena_new();
    registries = registries_new(arena);
    int status = g_test_run();
    g_clear_pointer(&offscreen, offscreen_close);
    arena_free(arena);
    return status;
}

Settings *rig_settings(const char *assignments, ...) {
    va_list arguments;
    va_start(arguments, assignments);
    g_autofree char *text = g_strdup_vprintf(assignments, arguments);
    va_end(arguments);
    return arena_settings(arena, settings_of_words(registries->settings, text));
}

Settings *rig_strings(void) {
    return arena_settings(arena, settings_new(registries->strings));
}

Renderer *rig_renderer(void) {
    g_autoptr(GError) error = NULL;
    if (!offscreen)
        offscreen = offscreen_open(&error);
    g_assert_no_error(error);
    return offscreen_renderer(offscreen);
}

Compositor *rig_compositor(Scene *scene, const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Compositor *compositor = compositor_new(rig_renderer(), scene, settings, &error);
    g_assert_no_error(error);
    return compositor;
}

Scene *rig_scene(const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Scene *scene = scene_create(settings, &error);
    g_assert_no_error(error);
    return scene;
}

Trial *rig_trial(const char *task, const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Trial *trial = trial_new(task_find(task), response_list, settings, rig_strings(), &error);
    g_assert_no_error(error);
    return trial;
}

void rig_refuses(const char *task, const Settings *settings, const char *message) {
    g_autoptr(GError) error = NULL;
    if (renderer_check(settings, &error))
        g_assert_null(trial_new(task ? task_find(task) : NULL, response_list, settings,
                                rig_strings(), &error));
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    assert_contains(error->message, message);
}
