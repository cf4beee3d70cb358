// Tracking, path preview and steering, and the settings that choose among them.
#include "scenarios/scene/route.h"
#include "shaders/camera/bending/bending.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#define TRACKING "camera=curved bend.constructor=tracking"

// The occluder comes from the right at a unit a second, is dead ahead at 10 s, and goes back.
static void cross(Scene *scene, double seconds) {
    scene->objects[1].transform = glms_translate_make(XYZ(fabs(10 - seconds), 0, -45));
}

static Scene *crossing_scene(float occluder_width) {
    Scene *scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -60), XYZ(2, 2, 2), X_AXIS)->target = true;
    rig_add_box(scene, ORIGIN, XYZ(occluder_width, 8, 1), Y_AXIS)->moves = true;
    scene->animate = cross;
    scene_set_time(scene, 0);
    return scene;
}

static Frame steered(Compositor *compositor, double time) {
    Frame frame = {320, 180, .time = time};
    compositor_steer(compositor, &frame);
    return frame;
}

static int target_pixels(Compositor *compositor, const Scene *scene, const Frame *frame) {
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, frame);
    return visibilities[0].pixels;
}

static void test_tracking(void) {
    g_autoptr(Scene) scene = crossing_scene(3);
    for (const char *const *settings =
             CHOICES(TRACKING " tracking.rate=100 tracking.margin=1",
                     TRACKING " tracking.rate=100 tracking.margin=1 tracking.confirm=false");
         *settings; settings++) {
        g_autoptr(Compositor) compositor = rig_compositor(scene, *settings);
        float last = 0;
        int bent = 0, kept = 0;
        for (int step = 0; step <= 40; step++) {
            Frame frame = steered(compositor, step / 2.0);
            float bend = frame.viewpoint.bend.x;
            g_assert_cmpint(target_pixels(compositor, scene, &frame), >=, 25);
            if (abs(step - 20) >= 8)
                g_assert_cmpfloat(bend, ==, 0);
            bent += bend != 0;
            kept += bend != 0 && bend == last;
            last = bend;
        }
        g_assert_cmpint(bent, >=, 9);
        g_assert_cmpint(kept, >=, 2);
    }
}

static void test_tracking_takes_the_nearest_bend(void) {
    g_autoptr(Scene) scene = crossing_scene(3);
    g_autoptr(Compositor) compositor = rig_compositor(scene, TRACKING " tracking.margin=0");
    g_autoptr(Compositor) wary = rig_compositor(scene, TRACKING " tracking.margin=4");
    // Rays that turn right come to the target from the left, past an occluder on the right.
    float right = steered(compositor, 9).viewpoint.bend.x;
    g_assert_cmpfloat(right, >, 0);
    g_assert_cmpfloat(steered(compositor, 8.5).viewpoint.bend.x, <, right);
    g_assert_cmpfloat(steered(wary, 9).viewpoint.bend.x, >, right);
    g_autoptr(Scene) walled = crossing_scene(200);
    g_autoptr(Compositor) hopeless = rig_compositor(walled, TRACKING);
    g_assert_cmpfloat(steered(hopeless, 10).viewpoint.bend.x, ==, 0);
}

// The second viewpoint moves by the rate times the amplitude, 0.01 * 30 units a second.
static void test_tracking_goes_by_the_clock(void) {
    g_autoptr(Scene) scene = crossing_scene(3);
    g_autoptr(Compositor) replay = rig_compositor(scene, TRACKING " tracking.rate=0.01");
    for (int rate = 10; rate <= 100; rate *= 10) {
        g_autoptr(Compositor) compositor = rig_compositor(scene, TRACKING " tracking.rate=0.01");
        float viewpoints[2];
        Frame frame = {0};
        for (int step = 0; step <= 9 * rate; step++) {
            frame = steered(compositor, (double)step / rate);
            const Warp *warp = bending_warp(compositor_bending(compositor), &frame);
            if (step >= 8 * rate)
                viewpoints[step > 8 * rate] = bend_next_viewpoint(&warp->bends[0], ORIGIN).x;
        }
        g_assert_cmpfloat_with_epsilon(viewpoints[0] - viewpoints[1], 0.3, 1e-3);
        g_autoptr(Image) live = compositor_picture(compositor, &frame);
        g_autoptr(Image) again = compositor_picture(replay, &frame);
        g_assert_cmpint(rig_differences(live, again, 0, 0, 0), ==, 0);
    }
}

static Scene *ride_scene(const vec3s *points, int count, float rounding) {
    Scene *scene = rig_empty_scene();
    Route *route = route_new(points, count, rounding);
    route->speed = 1;
    scene_set_route(scene, route, true);
    return scene;
}

static Scene *zigzag_scene(void) {
    const vec3s points[] = {XYZ(0, 0, 0),      XYZ(0, 0, -40),    XYZ(40, 0, -40), XYZ(40, 0, -80),
                            XYZ(20, 15, -110), XYZ(40, 15, -150), XYZ(40, 0, -190)};
    return ride_scene(points, G_N_ELEMENTS(points), 10);
}

static Scene *helix_scene(void) {
    vec3s points[2000];
    for (int i = 0; i < 2000; i++) {
        vec2s round = circle_point(i / 500.0);
        points[i] = XYZ(6 * round.x, 6 * round.y, -0.1f * i);
    }
    return ride_scene(points, 2000, INFINITY);
}

// Where a point of the route shows, from the picture's middle, for a viewer at some distance.
static vec2s sight_of(const Compositor *compositor, const Scene *scene, float viewer, float point) {
    Frame frame = {720, 720, scene->ride(scene, viewer), viewer};
    vec2s pixel;
    g_assert_true(
        compositor_project(compositor, &frame, route_point(scene_route(scene), point), &pixel));
    return glms_vec2_subs(pixel, 360);
}

static void test_preview_straightens_the_path(void) {
    g_autoptr(Scene) scene = zigzag_scene();
    g_autoptr(Compositor) compositor = rig_compositor(scene, "camera=curved bend.preview=90");
    g_autoptr(Compositor) brief = rig_compositor(scene, "camera=curved bend.preview=10");
    for (int viewer = 0; viewer < 130; viewer++)
        for (int ahead = 10; ahead <= 90; ahead += 10)
            g_assert_cmpfloat(glms_vec2_norm(sight_of(compositor, scene, viewer, viewer + ahead)),
                              <,
                              viewer < 30  ? 0.1
                              : ahead < 20 ? 8
                                           : 1);
    g_assert_cmpfloat(glms_vec2_norm(sight_of(brief, scene, 0, 70)), >, 300);
}

static void test_preview_thins_a_dense_path(void) {
    g_autoptr(Scene) scene = helix_scene();
    g_autoptr(Compositor) compositor = rig_compositor(scene, "camera=curved bend.preview=50");
    g_autoptr(Compositor) plain =
        rig_compositor(scene, "camera=curved bend.preview=50 bend.viewpoints=2");
    for (int viewer = 0; viewer < 190; viewer += 3) {
        Frame frame = {720, 720, scene->ride(scene, viewer), viewer};
        g_assert_cmpint(bending_warp(compositor_bending(compositor), &frame)->count, <=, 15);
        g_assert_cmpint(bending_warp(compositor_bending(plain), &frame)->count, <=, 1);
        g_assert_cmpfloat(glms_vec2_norm(sight_of(compositor, scene, viewer, viewer + 45)), <, 45);
    }
}

// Points all about the path, in and beyond the preview, move little in a little step.
static void assert_no_pops(Scene *scene, const char *settings) {
    g_autoptr(Compositor) compositor = rig_compositor(scene, settings);
    const Route *route = scene_route(scene);
    const float step = 0.05f;
    for (int i = 0; i * step < 140; i++) {
        vec3s places[2];
        for (int k = 0; k < 2; k++) {
            Frame frame = {720, 720, scene->ride(scene, (i + k) * step), (i + k) * step};
            vec3s point = glms_vec3_add(route_point(route, i * step + 70), XYZ(4, 3, 2));
            places[k] =
                warp_straighten(bending_warp(compositor_bending(compositor), &frame), point);
        }
        g_assert_cmpfloat(glms_vec3_distance(places[0], places[1]), <, 25 * step);
    }
}

static void test_preview_never_pops(void) {
    g_autoptr(Scene) zigzag = zigzag_scene();
    g_autoptr(Scene) helix = helix_scene();
    assert_no_pops(zigzag, "camera=curved bend.preview=40");
    assert_no_pops(zigzag, "camera=piecewise bend.preview=40");
    assert_no_pops(helix, "camera=curved bend.preview=40 bend.viewpoints=6");
}

static void test_steering_adds_to_the_bend(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    g_autoptr(Compositor) free =
        rig_compositor(scene, "camera=curved bend.steering=true bend.distance=20");
    g_autoptr(Compositor) set =
        rig_compositor(scene, "camera=curved bend.angle=10 bend.distance=20");
    vec2s pixel;
    compositor_project(free, &(Frame){100, 100}, XYZ(0, 0, -90), &pixel);
    g_assert_cmpfloat_with_epsilon(pixel.x, 50, 0.01);
    compositor_project(free, &(Frame){100, 100, {.bend.x = -GLM_PI_4f}}, XYZ(-50, 0, -70), &pixel);
    g_assert_cmpfloat_with_epsilon(pixel.x, 50, 0.01);
    compositor_project(set, &(Frame){100, 100, {.bend.x = glm_rad(35)}}, XYZ(50, 0, -70), &pixel);
    g_assert_cmpfloat_with_epsilon(pixel.x, 50, 0.01);
}

// By what `check` asks, so that no participant meets them.
static void test_refusals(void) {
    static const char *const cases[][3] = {
        {"bend.constructor=path bend.angle=10", "", "bend.angle has no effect"},
        {TRACKING " bend.steering=true", "", "bend.steering has no effect"},
        {TRACKING " bend.viewpoints=5", "", "bend.viewpoints has no effect"},
        {"bend.preview=5 bend.angle=10", "", "bend.preview has no effect"},
        {"bend.constructor=path", "", "needs a ride"},
        {TRACKING, "", "no target"},
        {TRACKING " tracking.target=nobody", "", "no object \"nobody\""},
        {"bend.distance=0.2 bend.tolerance=0.05", "", "million triangles"},
        {"bend.viewpoints=5", "distance=1; distance=2", "makes 3"},
        {"", "distance=2; distance=1", "turn 2"},
        {"", "angle=10; angle=20", "turn 2"},
        {"", "angel=10", "Did you mean \"angle\""},
        {"", "angle = 10", "NAME=VALUE"},
        {"", "angle=200", "outside its range"},
    };
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, ORIGIN, XYZ(90, 90, 90), X_AXIS);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Settings) settings = rig_settings(cases[i][0]);
        settings_put(settings, "camera", "curved");
        settings_put(settings, "bend.turns", cases[i][1]);
        g_autoptr(GError) error = NULL;
        g_assert_false(renderer_check(settings, &error) &&
                       renderer_check_scene(settings, scene, &error));
        g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
        assert_contains(error->message, cases[i][2]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tracking/keeps-the-target", test_tracking);
    g_test_add_func("/tracking/nearest-bend", test_tracking_takes_the_nearest_bend);
    g_test_add_func("/tracking/by-the-clock", test_tracking_goes_by_the_clock);
    g_test_add_func("/preview/straightens", test_preview_straightens_the_path);
    g_test_add_func("/preview/thins", test_preview_thins_a_dense_path);
    g_test_add_func("/preview/never-pops", test_preview_never_pops);
    g_test_add_func("/fixed/steering", test_steering_adds_to_the_bend);
    g_test_add_func("/constructors/refusals", test_refusals);
    return rig_run();
}
