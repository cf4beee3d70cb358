// Props are added after a scenario has set up its motion, and take no part in it.
#include "harness/study/registries.h"
#include "scenarios/scenario.h"
#include "tests/support/support.h"

static void test_props_stay(void) {
    const char *const scenes[] = {"scenario=molecule\nmolecule.motion=spin", "scenario=panels"};
    g_autoptr(Arena) arena = arena_new();
    for (size_t i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autoptr(Settings) settings = settings_new(registries_new(arena)->settings);
        g_assert_true(settings_from_lines(settings, scenes[i], NULL));
        settings_put(settings, "occlusion", "focus-context");
        settings_put(settings, "video.ground", "true");
        g_autoptr(Scene) scene = scene_create(settings, NULL);
        const SceneObject *first = scene->objects, *prop = first + scene->object_count - 1;
        g_assert_true(prop->prop);
        mat4s moving = first->transform, still = prop->transform;
        scene->animate(scene, 3);
        g_assert_false(glms_vec4_eqv(moving.col[3], first->transform.col[3]));
        g_assert_cmpmem(&still, sizeof still, &prop->transform, sizeof still);
    }
}

// As a task adds a ghost.
static void test_later_objects_keep_their_role(void) {
    const char *const scenes[] = {"scenario=vehicle", "scenario=abstract"};
    g_autoptr(Arena) arena = arena_new();
    for (size_t i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autoptr(Settings) settings = settings_new(registries_new(arena)->settings);
        g_assert_true(settings_from_lines(settings, scenes[i], NULL));
        settings_put(settings, "objects.target_period", "1");
        g_autoptr(Scene) scene = scene_create(settings, NULL);
        SceneObject *later = scene_add(scene, scene->objects[0].mesh, NULL, "later");
        later->target = true;
        for (int second = 0; second < 5; second++) {
            scene_set_time(scene, second);
            g_assert_true(later->target);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/props/stay", test_props_stay);
    g_test_add_func("/props/later-objects", test_later_objects_keep_their_role);
    return g_test_run();
}
