// Each task's truth, worked out again from the scene.
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "scenarios/abstract/pattern.h"
#include "tests/trials/rig.h"
#include "trials/protocol/shape.h"

#include <math.h>
#include <string.h>

enum {
    SEEDS = 12
};

static Trial *set_up(Arena *arena, const char *task, const char *scenario, int seed) {
    const Registries *registries = registries_new(arena);
    Settings *settings = arena_settings(arena, settings_new(registries->settings));
    settings_put(settings, "scenario", scenario);
    settings_put(settings, "seed", arena_format(arena, "%d", seed));
    GError *error = NULL;
    Trial *trial = trial_new(task_find(task), response_list, settings,
                             arena_settings(arena, settings_new(registries->strings)), &error);
    g_assert_no_error(error);
    return arena_keep(arena, trial, (GDestroyNotify)trial_free);
}

static const SceneObject *cued(const Trial *trial) {
    const SceneObject *object = trial->scene->objects;
    while (!g_str_equal(object->name, trial->cue->objects[0].name))
        object++;
    return object;
}

static int count_like_cue(const Trial *trial) {
    const SceneObject *objects = trial->scene->objects;
    int count = 0;
    for (int i = 0; i < trial->scene->object_count; i++)
        count += g_strcmp0(objects[i].kind, cued(trial)->kind) == 0;
    return count;
}

static void assert_counts(Trial *trial, int truth) {
    Score score = trial_score(trial, &(Reply){.number = truth});
    g_assert_true(score_correct(&score));
    score = trial_score(trial, &(Reply){.number = truth - 1});
    g_assert_false(score_correct(&score));
    g_assert_cmpfloat_with_epsilon(score_get(&score, "relative_error"), 1.0 / truth, 1e-12);
}

static void test_counting(void) {
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, "count-targets", "abstract", seed);
        int red = 0;
        for (int i = 0; i < trial->scene->object_count; i++)
            red += glms_vec3_eqv(trial->scene->objects[i].colour, XYZ(1, 0, 0));
        assert_counts(trial, red);
        trial = set_up(arena, "count-objects", "walkthrough", seed);
        assert_counts(trial, count_like_cue(trial));
    }
}

static void test_pattern(void) {
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, "identify-pattern", "abstract", seed);
        for (int i = 0; i < 5; i++) {
            Score score = trial_score(trial, &(Reply){.options = {i}, .option_count = 1});
            g_assert_cmpint(score_correct(&score), ==, "CKRXY"[i] == scene_pattern(trial->scene));
        }
    }
}

static void test_finding(void) {
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, "find-object", "walkthrough", seed);
        g_assert_cmpint(count_like_cue(trial), ==, 1);
        vec3s centre = scene_object_centre(cued(trial));
        Score score = trial_score(trial, &(Reply){.point = {{centre.x + 3, centre.z - 4}}});
        g_assert_cmpfloat_with_epsilon(score_get(&score, "error_distance"), 5, 1e-3);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tasks/counting", test_counting);
    g_test_add_func("/tasks/pattern", test_pattern);
    g_test_add_func("/tasks/finding", test_finding);
    return g_test_run();
}
