#include "tests/landscapes/rig.h"

#include "harness/offscreen.h"
#include "harness/vocabulary.h"
#include "scenarios/scenario.h"
#include "tests/support/assignments.h"
#include "trials/protocol/shape.h"

#include <string.h>

static Arena *arena;
static const Vocabulary *vocabulary;
static Offscreen *offscreen;

int rig_run(void) {
    arena = arena_new();
    vocabulary = vocabulary_new(arena);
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
    return arena_settings(arena, settings_of_words(vocabulary->settings, text));
}

Settings *rig_strings(void) {
    return arena_settings(arena, settings_new(vocabulary->strings));
}

Renderer *rig_renderer(void) {
    g_autoptr(GError) error = NULL;
    if (!offscreen)
        offscreen = offscreen_open(&error);
    g_assert_no_error(error);
    return offscreen_renderer(offscreen);
}

Stage *rig_stage(Scene *scene, const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Stage *stage = stage_new(rig_renderer(), scene, settings, &error);
    g_assert_no_error(error);
    return stage;
}

Scene *rig_scene(const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Scene *scene = scene_create(settings, &error);
    g_assert_no_error(error);
    return scene;
}

Problem *rig_problem(const char *task, const Settings *settings) {
    g_autoptr(GError) error = NULL;
    Problem *problem = problem_new(task_find(task), settings, rig_strings(), &error);
    g_assert_no_error(error);
    return problem;
}

void rig_refuses(const char *task, const Settings *settings, const char *message) {
    g_autoptr(GError) error = NULL;
    if (renderer_check(settings, &error))
        g_assert_null(problem_new(task ? task_find(task) : NULL, settings, rig_strings(), &error));
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    assert_contains(error->message, message);
}
