#include "scenarios/city/streets.h"
#include "scenarios/modifiers/grid.h"
#include "scenarios/scene/bend.h"
#include "scenarios/scene/floor_plan.h"
#include "tests/scenarios/landscapes.h"
#include "trials/response/navigator.h"

#include <math.h>

// From the middle of the nearest street, in a city with an even number of blocks.
static float off_street(vec3s point) {
    return fminf(fabsf(remainderf(point.x, STREET_PITCH)),
                 fabsf(remainderf(point.z, STREET_PITCH)));
}

// Whether a side of the first car has all of the second beyond it.
static bool parts_from(const SceneObject *first, const SceneObject *second) {
    Box own = first->mesh->bounds;
    Box other = box_placed(second->mesh->bounds,
                           glms_mat4_mul(glms_mat4_inv(first->transform), second->transform));
    return other.low.x > own.high.x || other.high.x < own.low.x || other.low.z > own.high.z ||
           other.high.z < own.low.z;
}

static void assert_orderly(const Scene *scene) {
    const SceneObject *end = scene->objects + scene->object_count;
    for (const SceneObject *car = scene->objects; car < end; car++) {
        if (!car->kind)
            continue;
        vec3s place = scene_object_centre(car);
        g_assert_cmpfloat(off_street(place), <, ROAD_HALF_WIDTH - 0.9f);
        g_assert_false(placement_mirrors(car->transform));
        for (const SceneObject *other = car + 1; other < end; other++)
            if (other->kind && glms_vec3_distance(place, scene_object_centre(other)) < 7)
                g_assert_true(parts_from(car, other) || parts_from(other, car));
    }
}

static void test_cars_never_touch(void) {
    for (int seed = 1; seed <= 3; seed++) {
        g_autoptr(Scene) scene =
            rig_scene(rig_settings("scenario=city city.blocks=2 city.parked=16 city.traffic=5 "
                                   "city.moving_targets=true seed=%d",
                                   seed));
        for (int step = 0; step < 60; step++) {
            scene_set_time(scene, 0.43 * step);
            assert_orderly(scene);
        }
    }
}

static void test_motion(void) {
    g_autoptr(Scene) scene = rig_scene(rig_settings("scenario=city city.blocks=2"));
    const SceneObject *car = &scene->objects[scene->object_count - 1];
    g_assert_true(car->moves);
    mat4s first = car->transform;
    for (int step = 1; step < 400; step++) {
        mat4s before = car->transform;
        scene_set_time(scene, 0.1 * step);
        vec3s move = glms_vec3(glms_vec4_sub(car->transform.col[3], before.col[3]));
        g_assert_cmpfloat_with_epsilon(glms_vec3_dot(move, glms_vec3(before.col[2])), 0.7, 0.06);
    }
    scene_set_time(scene, 0);
    g_assert_true(glms_vec4_eqv(first.col[3], car->transform.col[3]));
    g_autoptr(Scene) still = rig_scene(rig_settings("scenario=city city.blocks=2 city.traffic=0"));
    g_assert_true(!still->animate);
}

static void test_tasks(void) {
    for (int seed = 1; seed <= 6; seed++) {
        const Settings *settings =
            rig_settings("scenario=city city.blocks=2 city.moving_targets=%s seed=%d",
                         seed % 2 ? "true" : "false", seed);
        g_autoptr(Trial) find = rig_trial("find-object", settings);
        const SceneObject *wanted = find->scene->objects;
        while (!find->wanted[wanted - find->scene->objects])
            wanted++;
        vec3s place = scene_object_centre(wanted), eye = find->scene->start.position;
        g_assert_false(wanted->moves);
        g_assert_true(floor_plan_blocks(scene_floor_plan(find->scene), XY(eye.x, eye.z),
                                        XY(place.x, place.z)));
        g_autoptr(Trial) count = rig_trial("count-objects", settings);
        int total = 0;
        for (int i = 0; i < count->scene->object_count; i++) {
            total += count->wanted[i];
            g_assert_true(!count->wanted[i] || count->scene->objects[i].moves == seed % 2);
        }
        g_assert_cmpint(total, >=, 2);
    }
    rig_refuses(NULL, rig_settings("scenario=city city.blocks=2 city.targets=100"),
                "room for 92 cars to park");
}

static void test_houses_stop_the_walker(void) {
    g_autoptr(Scene) scene = rig_scene(rig_settings("scenario=city city.blocks=2"));
    Navigator navigator = navigator_start(scene, 100, 100);
    navigator_handle(&navigator, &(Input){INPUT_KEY_DOWN, .key = KEY_UP});
    Random random = {3};
    double time = 0, farthest = 0;
    for (int step = 0; step < 200; step++) {
        navigator.viewpoint.yaw = random_between(&random, -G_PI, G_PI);
        time += random_between(&random, 0.01, 3);
        navigator_advance(&navigator, time);
        farthest = MAX(farthest, off_street(navigator.viewpoint.position));
    }
    // Where it slides along a facade.
    g_assert_cmpfloat_with_epsilon(farthest, (STREET_PITCH - BLOCK_SIDE) / 2 - 1.6, 0.5);
}

static void test_turn_stays_at_crossing(void) {
    g_autoptr(Scene) scene = rig_scene(rig_settings("scenario=city city.blocks=2"));
    BendAdvice advice = scene_bend_advice(scene);
    g_assert_cmpfloat_with_epsilon(advice.distance_from(scene, (Viewpoint){XYZ(0, 3, 30)}), 30,
                                   1e-3);
    g_assert_cmpfloat_with_epsilon(
        advice.distance_from(scene, (Viewpoint){XYZ(30, 3, 0), -GLM_PI_2f}), 14, 1e-3);
    float before = advice.distance_from(scene, (Viewpoint){XYZ(0, 3, 44)});
    for (int step = 1; step < 9000; step++) {
        float now =
            advice.distance_from(scene, (Viewpoint){XYZ(0, 3, 44 - 0.01f * step), 0.001f * step});
        g_assert_cmpfloat(fabsf(now - before), <, 0.15);
        before = now;
    }
}

static void test_grid_shows_every_target(void) {
    const Settings *settings = rig_settings(
        "scenario=city city.blocks=2 city.parked=0 city.traffic=0 city.targets=30 grid.views=11");
    g_autoptr(Trial) trial = rig_trial("count-objects", settings);
    Scene *scene = trial->scene;
    g_assert_cmpint(scene->pane_count, ==, 11);
    g_assert_cmpfloat(scene->panes[0].low.x, ==, 0.25); // beside the cue
    g_assert_true(grid_is_fixed(scene));
    g_assert_null(trial->screen.text);
    g_autoptr(Compositor) compositor = rig_compositor(scene, settings);
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(compositor, &(Frame){800, 480, scene->start}, false, visibilities);
    for (int i = 0; i < scene->object_count; i++)
        g_assert_true(!scene->objects[i].target || visibilities[i].pixels > 0);
}

static void test_grid_elsewhere(void) {
    g_autoptr(Scene) scene =
        rig_scene(rig_settings("scenario=panels grid.views=2 grid.own_view=true"));
    g_assert_cmpint(scene->pane_count, ==, 3);
    g_assert_false(grid_is_fixed(scene));
    g_assert_cmpfloat_with_epsilon(scene->panes[2].viewpoint.yaw - scene->panes[1].viewpoint.yaw,
                                   G_PI, 1e-5);
    rig_refuses(NULL, rig_settings("scenario=panels grid.views=4 camera=curved"),
                "Set camera to pinhole");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/city/cars-never-touch", test_cars_never_touch);
    g_test_add_func("/city/motion", test_motion);
    g_test_add_func("/city/tasks", test_tasks);
    g_test_add_func("/city/houses-stop-the-walker", test_houses_stop_the_walker);
    g_test_add_func("/city/turn-stays-at-crossing", test_turn_stays_at_crossing);
    g_test_add_func("/grid/shows-every-target", test_grid_shows_every_target);
    g_test_add_func("/grid/elsewhere", test_grid_elsewhere);
    return rig_run();
}
