#include "tests/scenarios/fixtures.h"

static void patterns_pick_names_and_kinds(void) {
    g_autoptr(Scene) scene =
        make_scene("scenario=vehicle", "vehicle.targets=SEAT-?eft | exhaust, fuel tank");
    g_assert_cmpint(count_targets(scene), ==, 3);
    g_assert_true(find_object(scene, "fuel-tank")->target);
    assert_refused("Did you mean \"engine\"?", "scenario=vehicle", "vehicle.targets=seat,engnie");
    assert_refused("Did you mean \"*tank*\"?", "scenario=vehicle", "vehicle.targets=tank");
    assert_refused("\"propeller\" in objects.regions matches nothing. The scene has: engine, ",
                   "scenario=vehicle", "objects.regions=propeller");
}

static void marks_impenetrable_objects(void) {
    g_autoptr(Scene) scene = make_scene("scenario=walkthrough", "objects.impenetrable=wall-*,floor",
                                        "objects.impenetrable_until=4");
    for (const SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++)
        g_assert_cmpfloat(object->impenetrable_beyond, ==,
                          (object->backdrop ? 0
                           : object->kind   ? INFINITY
                                            : 4));
}

static void verdict_does_not_depend_on_the_seed(void) {
    int without = 0;
    for (int seed = 100; seed < 130; seed++) {
        g_autoptr(Scene) scene =
            seeded_scene(seed, "scenario=walkthrough", "objects.regions=piano");
        int pianos = 0;
        for (int i = 0; i < scene->object_count; i++)
            pianos += scene->objects[i].region;
        without += pianos == 0;
    }
    g_assert_cmpint(without, >, 0);
    assert_refused("matches nothing", "scenario=walkthrough", "objects.regions=giraffe");
}

static void groups_run_from_the_inside_out(void) {
    g_autoptr(Scene) scene =
        make_scene("scenario=vehicle", "objects.groups=body < seat < engine, battery<radiator");
    g_autoptr(GString) order = g_string_new(NULL);
    for (int i = 0; i < scene->object_count; i++)
        if (scene->objects[i].group == 1)
            g_string_append_printf(order, "%s ", scene->objects[i].name);
    g_assert_cmpstr(order->str, ==, "body seat-left seat-right seat-rear engine ");
    g_assert_true(find_object(scene, "battery") < find_object(scene, "radiator"));
    g_assert_cmpint(find_object(scene, "battery")->group, ==, 2);
    assert_refused("no fixed order", "scenario=panels", "objects.groups=box-1<box-2");
}

static void patterns_give_families_and_colours(void) {
    g_autoptr(Scene) scene =
        make_scene("scenario=vehicle", "objects.families=Left = *-left, cabin=seat|dashboard",
                   "objects.colours=#00ff00 = seat-rear");
    g_assert_cmpstr(find_object(scene, "seat-left")->family, ==, "left");
    g_assert_cmpstr(find_object(scene, "seat-right")->family, ==, "cabin");
    g_assert_null(find_object(scene, "engine")->family);
    const SceneObject *seat = find_object(scene, "seat-rear");
    g_assert_true(glms_vec3_eqv(seat->colour, XYZ(0, 1, 0)));
    g_assert_cmpmem(seat->mesh->vertices[0].colour, 3, "\xff\xff\xff", 3);
    assert_refused("has no \"=\"", "objects.families=cone");
    assert_refused("cannot name a family", "objects.families=a b=cone");
    assert_refused("is no colour", "objects.colours=puce=cone");
}

static void red_moves_with_the_targets(void) {
    g_autoptr(Scene) still = make_scene("scenario=abstract");
    g_autoptr(Scene) scene = make_scene("objects.target_period=2");
    const double times[] = {0, 2, 100, 1.9};
    for (size_t t = 0; t < G_N_ELEMENTS(times); t++) {
        scene_set_time(scene, times[t]);
        int changed = 0;
        for (int i = 0; i < scene->object_count; i++) {
            g_assert_cmpfloat(scene->objects[i].colour.x, ==, scene->objects[i].target);
            changed += scene->objects[i].target != still->objects[i].target;
        }
        g_assert_cmpint(count_targets(scene), ==, count_targets(still));
        g_assert_cmpint(changed > 0, ==, times[t] >= 2);
    }
    assert_refused("cannot form a letter", "objects.target_period=2", "abstract.pattern=C");
    assert_refused("too few targets", "objects.target_period=2", "scenario=panels",
                   "panels.targets=0");
}

static void assert_ground_is_a_prop(const char *assignment) {
    g_autoptr(Scene) scene = make_scene("abstract.objects=5", assignment, "objects.regions=ground",
                                        "objects.target_period=1");
    const SceneObject *ground = find_object(scene, "ground");
    g_assert_cmpint(ground->region, ==, 1);
    for (int second = 0; second < 50; second++) {
        scene_set_time(scene, second);
        g_assert_false(ground->target);
        g_assert_cmpfloat(glms_vec3_min(ground->colour), >, 0.8);
        g_assert_cmpint(count_targets(scene), ==, 1);
    }
}

static void props_are_named_and_never_turn_red(void) {
    assert_ground_is_a_prop("video.ground=true");
    assert_ground_is_a_prop("ground.show=true");
}

static void kinds_take_turns(void) {
    g_autoptr(Scene) scene = make_scene("scenario=vehicle", "objects.target_period=1");
    const int expected[] = {9, 1, 3, 1, 4, 9, 1};
    for (size_t step = 0; step < G_N_ELEMENTS(expected); step++) {
        scene_set_time(scene, step + 0.5);
        g_assert_cmpint(count_targets(scene), ==, expected[step]);
    }
    g_autoptr(Scene) panels =
        make_scene("scenario=panels", "panels.targets=3", "objects.target_period=1");
    float before = panels->objects[0].transform.m30;
    scene_set_time(panels, 0.5);
    g_assert_cmpfloat(panels->objects[0].transform.m30, !=, before);
}

static void seed_can_turn_the_start(void) {
    g_autoptr(Scene) fixed = make_scene("scenario=abstract");
    g_autoptr(Scene) turned = make_scene("orbit.random_start=true");
    g_assert_cmpfloat(turned->start.yaw, !=, fixed->start.yaw);
    g_assert_cmpfloat_with_epsilon(glms_vec3_norm(turned->start.position),
                                   glms_vec3_norm(fixed->start.position), 0.01);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/markup/patterns", patterns_pick_names_and_kinds);
    g_test_add_func("/markup/impenetrable", marks_impenetrable_objects);
    g_test_add_func("/markup/seeds", verdict_does_not_depend_on_the_seed);
    g_test_add_func("/markup/groups", groups_run_from_the_inside_out);
    g_test_add_func("/markup/families", patterns_give_families_and_colours);
    g_test_add_func("/markup/red", red_moves_with_the_targets);
    g_test_add_func("/markup/props", props_are_named_and_never_turn_red);
    g_test_add_func("/markup/turns", kinds_take_turns);
    g_test_add_func("/markup/start", seed_can_turn_the_start);
    return g_test_run();
}
