#include "tests/shaders/rig.h"

// Two halves and a gutter of one pixel.
enum {
    SIDE = 80,
    SECOND = SIDE + 1,
    WIDTH = SECOND + SIDE
};
#define SCENE "abstract.objects=30 abstract.size=9"
#define REVEALING "occlusion=dynamic-transparency transparency.border=3"

static Viewpoint from_the_side(const Scene *scene) {
    return viewpoint_orbiting(scene->centre, 300, 2, 0.3f);
}

// The left half follows the participant; the right half stays.
static Scene *halved(Scene *right) {
    Scene *scene = rig_scene(SCENE);
    scene_add_pane(scene, (Pane){NULL, XY(0, 0), XY(0.5f, 1), .follows = true});
    scene_add_pane(scene, (Pane){right, XY(0.5f, 0), XY(1, 1), from_the_side(scene)});
    return scene;
}

static void assert_shows(const Image *picture, int x, const char *assignments, Frame frame) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    g_autoptr(Image) alone = compositor_picture(compositor, &frame);
    g_assert_cmpint(rig_differences(alone, picture, x, 0, 0), ==, 0);
}

static void test_each_pane_is_its_own_picture(void) {
    g_autoptr(Scene) scene = halved(rig_scene("scenario=panels"));
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Random random = random_stream(1, "panes");
    for (int i = 0; i < 4; i++) {
        Frame frame = {WIDTH, SIDE, i % 2 ? scene->start : rig_viewpoint(scene, &random), i >= 2};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        assert_shows(picture, 0, SCENE, (Frame){SIDE, SIDE, frame.viewpoint});
        assert_shows(picture, SECOND, "scenario=panels",
                     (Frame){SIDE, SIDE, from_the_side(scene), frame.time});
        g_assert_cmpint(rig_pixel(picture, SIDE, 0)[0], <, rig_pixel(picture, 0, 0)[0] - 50);
        image_free(
            compositor_picture(compositor, &(Frame){1 + i / 2 * (WIDTH - 1), SIDE, scene->start}));
    }
}

static void test_the_searchlight_follows_the_pointer_into_a_pane(void) {
    const char *active = SCENE " " REVEALING " transparency.mode=active transparency.searchlight=9";
    g_autoptr(Scene) scene = halved(NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, active);
    for (int x = 20; x < 70; x += 10) {
        Frame frame = {WIDTH, SIDE, scene->start, .pointer = XY(SECOND + x, 40)};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        assert_shows(picture, SECOND, active,
                     (Frame){SIDE, SIDE, from_the_side(scene), .pointer = XY(x, 40)});
    }
}

static void test_visibilities_add_up(void) {
    g_autoptr(Scene) whole = rig_scene(SCENE);
    g_autoptr(Scene) twice = halved(NULL);
    g_autoptr(Scene) once = halved(rig_scene(SCENE));
    g_autoptr(Compositor) whole_compositor = rig_compositor(whole, REVEALING);
    g_autoptr(Compositor) twice_compositor = rig_compositor(twice, REVEALING);
    g_autoptr(Compositor) once_compositor = rig_compositor(once, REVEALING);
    Frame frame = {WIDTH, SIDE, whole->start};
    Frame halves[] = {{SIDE, SIDE, whole->start}, {SIDE, SIDE, from_the_side(whole)}};
    g_autofree ObjectVisibility *left = rig_visibility(whole_compositor, whole, &halves[0]);
    g_autofree ObjectVisibility *right = rig_visibility(whole_compositor, whole, &halves[1]);
    g_autofree ObjectVisibility *both = rig_visibility(twice_compositor, twice, &frame);
    g_autofree ObjectVisibility *one = rig_visibility(once_compositor, once, &frame);
    for (int id = 0; id < whole->object_count; id++) {
        g_assert_cmpint(both[id].pixels, ==, left[id].pixels + right[id].pixels);
        g_assert_cmpint(one[id].pixels, ==, left[id].pixels);
        g_assert_cmpfloat_with_epsilon(
            both[id].pixels * both[id].share,
            left[id].pixels * left[id].share + right[id].pixels * right[id].share, 0.01);
        int side = right[id].pixels > left[id].pixels;
        vec2s centre = (side ? right : left)[id].centre;
        g_assert_cmpfloat_with_epsilon(both[id].centre.x, side * SECOND + centre.x, 1e-3);
        int picked = compositor_pick(whole_compositor, &halves[side], centre);
        g_assert_cmpint(compositor_pick(twice_compositor, &frame, both[id].centre), ==, picked);
        g_assert_cmpint(compositor_pick(once_compositor, &frame, both[id].centre), ==,
                        side ? -1 : picked);
    }
}

static void test_a_point_lands_in_the_first_pane_that_shows_it(void) {
    g_autoptr(Scene) scene = halved(NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Frame frame = {WIDTH, SIDE, scene->start};
    vec2s pixel;
    g_assert_true(compositor_project(compositor, &frame, scene->centre, &pixel));
    g_assert_cmpfloat(glms_vec2_distance(pixel, XY(40, 40)), <, 0.01);
    frame.viewpoint.yaw += 1;
    g_assert_true(compositor_project(compositor, &frame, scene->centre, &pixel));
    g_assert_cmpfloat(glms_vec2_distance(pixel, XY(SECOND + 40, 40)), <, 0.01);
    g_assert_false(compositor_project(compositor, &frame, XYZ(0, 1000, 0), &pixel));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/panes/pictures", test_each_pane_is_its_own_picture);
    g_test_add_func("/panes/searchlight", test_the_searchlight_follows_the_pointer_into_a_pane);
    g_test_add_func("/panes/visibilities", test_visibilities_add_up);
    g_test_add_func("/panes/project", test_a_point_lands_in_the_first_pane_that_shows_it);
    return rig_run();
}
