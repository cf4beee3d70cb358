#include "base/random.h"
#include "trials/response/navigator.h"
#include "trials/session/trace.h"

#include <math.h>

static void press(Navigator *navigator, Key key, bool down, double time, bool shift) {
    navigator_handle(navigator,
                     &(Input){down ? INPUT_KEY_DOWN : INPUT_KEY_UP, time, key, .shift = shift});
}

static void drag(Navigator *navigator, float x, float y) {
    navigator_handle(navigator, &(Input){INPUT_PRESS, navigator->time, .x = 10, .y = 10});
    navigator_handle(navigator, &(Input){INPUT_MOVE, navigator->time, .x = 10 + x, .y = 10 + y});
    navigator_handle(navigator, &(Input){INPUT_RELEASE, navigator->time});
}

// A second of walking while turning left is a quarter circle, at any frame rate.
static void test_walk(void) {
    Scene scene = {
        .navigation = NAVIGATION_WALK, .walking_speed = GLM_PI_2f, .start = {{{0, 1, 0}}}};
    for (int frames = 1; frames <= 1000; frames *= 10) {
        Navigator navigator = navigator_start(&scene, 800, 600);
        press(&navigator, KEY_UP, true, 0, false);
        press(&navigator, KEY_LEFT, true, 0, false);
        for (int i = 1; i <= frames; i++)
            navigator_advance(&navigator, (double)i / frames);
        navigator_release(&navigator);
        navigator_advance(&navigator, 5);
        g_assert_cmpfloat(glms_vec3_distance(navigator.viewpoint.position, XYZ(-1, 1, -1)), <,
                          1e-4);
        drag(&navigator, 300, 200);
        g_assert_cmpfloat_with_epsilon(navigator.viewpoint.yaw, 0, 1e-4);
        g_assert_cmpfloat(navigator.viewpoint.pitch, ==, 0);
    }
}

static void test_orbit(void) {
    Scene scene = {.centre = XYZ(1, 2, 3), .start = viewpoint_orbiting(XYZ(1, 2, 3), 10, 0, 0)};
    Navigator navigator = navigator_start(&scene, 800, 600);
    Random random = random_stream(1, "drags");
    for (int i = 0; i < 500; i++) {
        float x = random_between(&random, -400, 400);
        drag(&navigator, x, random_between(&random, -400, 400));
        vec3s looked_at = glms_vec3_muladds(viewpoint_forward(navigator.viewpoint), 10,
                                            navigator.viewpoint.position);
        g_assert_cmpfloat(glms_vec3_distance(looked_at, scene.centre), <, 1e-3);
    }
}

static void test_steering(void) {
    Scene scene = {.start = viewpoint_orbiting(XYZ(0, 0, 0), 10, 0, 0)};
    for (int allowed = 0; allowed < 2; allowed++) {
        Navigator navigator = navigator_start(&scene, 800, 600);
        navigator.steers = allowed;
        press(&navigator, KEY_RIGHT, true, 0, true);
        press(&navigator, KEY_RIGHT, false, 1, false);
        navigator_advance(&navigator, 2);
        g_assert_cmpfloat_with_epsilon(navigator.viewpoint.yaw, allowed ? 0 : -G_PI_2, 1e-6);
        drag(&navigator, 5, 5);
        g_assert_cmpfloat_with_epsilon(navigator.viewpoint.bend.x, allowed ? G_PI_4 : 0, 1e-6);
    }
}

static void test_still(void) {
    Scene scene = {.start = viewpoint_orbiting(XYZ(0, 0, 0), 10, 0, 0)};
    Navigator navigator = navigator_start(&scene, 800, 600);
    navigator.still = navigator.steers = true;
    press(&navigator, KEY_RIGHT, true, 0, false);
    navigator_handle(&navigator, &(Input){INPUT_WHEEL, 1, .y = 3});
    drag(&navigator, 50, 20);
    g_assert_cmpmem(&navigator.viewpoint, sizeof(Viewpoint), &scene.start, sizeof(Viewpoint));
    g_assert_true(glms_vec2_eqv(navigator.pointer, XY(60, 30)));
}

static void test_trace_figures(void) {
    g_autoptr(Trace) trace = trace_new(800, 600, 0.01);
    const double shown[] = {0, 0.01, 0.02, 0.05, 0.06};
    for (int i = 0; i < 5; i++)
        trace_frame(trace, shown[i], shown[i], (Viewpoint){XYZ(3 * i, 0, 4 * i), i * GLM_PI_4f},
                    (vec2s){0});
    ResultRecord result = {0};
    trace_summarise(trace, &result);
    g_assert_cmpint(result.frame_count, ==, 5);
    g_assert_cmpint(result.dropped_frames, ==, 2);
    g_assert_cmpfloat_with_epsilon(result.frame_median_ms, 10, 1e-9);
    g_assert_cmpfloat_with_epsilon(result.frame_worst_ms, 30, 1e-9);
    g_assert_cmpfloat_with_epsilon(result.path_length, 20, 1e-6);
    g_assert_cmpfloat_with_epsilon(result.rotation_deg, 180, 1e-4);
}

static void test_inputs_come_back(void) {
    g_autoptr(Trace) trace = trace_new(800, 600, 0);
    const Input inputs[] = {{INPUT_KEY_DOWN, 1, KEY_CHARACTER, '7', .repeat = true},
                            {INPUT_KEY_DOWN, 2, KEY_LEFT, .shift = true},
                            {INPUT_KEY_UP, 3, KEY_PAGE_DOWN},
                            {INPUT_PRESS, 4, .repeat = true, .x = 5, .y = 6},
                            {INPUT_WHEEL, 5, .y = -1}};
    for (guint i = 0; i < G_N_ELEMENTS(inputs); i++) {
        trace_input(trace, &inputs[i]);
        Input back = input_from_record(&g_array_index(trace->inputs, InputRecord, i)),
              sent = inputs[i];
        g_assert_true(back.kind == sent.kind && back.time == sent.time && back.key == sent.key);
        g_assert_true(back.character == sent.character && back.shift == sent.shift);
        g_assert_true(back.repeat == sent.repeat && back.x == sent.x && back.y == sent.y);
    }
}

static Navigator dragged(Scene *scene, SceneView view) {
    *scene = (Scene){.start = viewpoint_orbiting(ORIGIN, 10, 0, 0), .view = view};
    Navigator navigator = navigator_start(scene, 800, 600);
    drag(&navigator, -100, -100);
    navigator_handle(&navigator, &(Input){INPUT_WHEEL, .y = 4});
    return navigator;
}

static void test_limits(void) {
    for (int i = 0; i < 8; i++) {
        Scene scene;
        Viewpoint end = dragged(&scene, (SceneView){i & 1, i & 2, i & 4}).viewpoint;
        g_assert_cmpfloat_with_epsilon(end.yaw, i & 1 ? 0 : G_PI / 6, 1e-6);
        g_assert_cmpfloat_with_epsilon(end.pitch, i & 2 ? 0 : G_PI / 6, 1e-6);
        g_assert_cmpfloat(end.zoom, ==, i & 4 ? 1 : 0);
    }
}

static void test_spin_and_rock(void) {
    for (int frames = 1; frames <= 100; frames *= 10) {
        Scene scene;
        Navigator navigator =
            dragged(&scene, (SceneView){true, true, .spin = 0.5f, .rock = 0.2f, .rock_period = 4});
        for (int i = 1; i <= frames; i++)
            navigator_advance(&navigator, 3.0 * i / frames);
        g_assert_cmpfloat_with_epsilon(navigator.viewpoint.yaw, 1.3, 1e-5);
        g_assert_cmpfloat_with_epsilon(navigator.viewpoint.position.x, 10 * sin(1.3), 1e-3);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/navigator/walk", test_walk);
    g_test_add_func("/navigator/orbit", test_orbit);
    g_test_add_func("/navigator/steering", test_steering);
    g_test_add_func("/navigator/still", test_still);
    g_test_add_func("/navigator/limits", test_limits);
    g_test_add_func("/navigator/spin-and-rock", test_spin_and_rock);
    g_test_add_func("/trace/figures", test_trace_figures);
    g_test_add_func("/trace/inputs", test_inputs_come_back);
    return g_test_run();
}
