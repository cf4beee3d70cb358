// What holds for every frame: it depends on nothing earlier, culling loses nothing, and visibility
// passes, picks and projections agree with rays.
#include "shaders/scene_renderer.h"
#include "tests/shaders/rig.h"

#define REVEALING " occlusion=dynamic-transparency transparency.border=4"
#define FEW " abstract.objects=40 abstract.size=9 walkthrough.objects=10"

static void test_a_frame_depends_on_nothing_earlier(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) used = rig_compositor(scene, assignments);
    g_autoptr(Scene) other_scene = rig_scene("scenario=panels panels.targets=4");
    g_autoptr(Compositor) other =
        rig_compositor(other_scene, REVEALING " light.key=2 transparency.share=0.1");
    Random random = random_stream(1, "history");
    for (int i = 0; i < 4; i++) {
        Frame frame = {90 - i / 2 * 23, 61, rig_viewpoint(scene, &random), 20.0 - 3 * i,
                       XY(40, 30)};
        g_autoptr(Image) picture = compositor_picture(used, &frame);
        g_autoptr(Compositor) fresh = rig_compositor(scene, assignments);
        g_autoptr(Image) expected = compositor_picture(fresh, &frame);
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 0), ==, 0);
        // Compositors share their programs, and so their uniforms.
        frame.viewpoint = rig_viewpoint(scene, &random);
        g_free(rig_visibility(used, scene, &frame));
        compositor_pick(used, &frame, XY(30, 30));
        compositor_render(other, &(Frame){50, 50, other_scene->start});
    }
}

// A graphics card draws every triangle.
static void test_triangle_culling_keeps_the_picture(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) whole = rig_compositor_as(false, scene, assignments);
    g_autoptr(Compositor) culled = rig_compositor_as(true, scene, assignments);
    // Blending on the processor rounds differently, and test_software_frame.c compares it.
    if (strstr(assignments, REVEALING))
        rig_context(culled)->software = false;
    Random random = random_stream(1, "triangle-culling");
    for (int i = 0; i < 8; i++) {
        Frame frame = {40 + 37 * i, 41 + 20 * i, rig_viewpoint(scene, &random)};
        g_autoptr(Image) expected = compositor_picture(whole, &frame);
        g_autoptr(Image) picture = compositor_picture(culled, &frame);
        // What is left of an occluder may take another way through the atlas, where its edges are
        // rounded differently.
        int allowed = strstr(assignments, REVEALING) ? frame.width * frame.height / 500 : 0;
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 0), <=, allowed);
    }
}

static int first_hit(const Scene *scene, const Frame *frame, int x, int y) {
    vec3s ray = rig_ray(scene, frame, x, y);
    float nearest = INFINITY;
    int found = -1;
    for (int id = 0; id < scene->object_count; id++) {
        float depth = scene_object_hit(&scene->objects[id], frame->viewpoint.position, ray);
        if (depth < nearest) {
            nearest = depth;
            found = id;
        }
    }
    return found;
}

static void test_visibility_and_picks_agree_with_rays(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    Random random = random_stream(2, "rays");
    for (int view = 0; view < 3; view++) {
        Frame frame = {40, 30, rig_viewpoint(scene, &random)};
        g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
        for (int i = 0; i < 40 * 30; i++) {
            int x = i % 40, y = i / 40, id = first_hit(scene, &frame, x, y);
            if (id >= 0)
                visibilities[id].pixels--;
            if (i % 101 == 0)
                g_assert_cmpint(compositor_pick(compositor, &frame, XY(x, y)), ==, id);
        }
        int stray = 0;
        for (int id = 0; id < scene->object_count; id++)
            stray += abs(visibilities[id].pixels);
        g_assert_cmpint(stray, <=, 6); // rays that graze an edge
    }
}

static void test_a_revealed_target_is_picked_through_its_occluder(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -30), XYZ(30, 30, 1), ORIGIN);
    rig_add_box(scene, XYZ(10, 5, -60), XYZ(10, 10, 1), ORIGIN)->target = true;
    g_autoptr(Compositor) plain = rig_compositor(scene, "");
    g_autoptr(Compositor) revealing = rig_compositor(scene, REVEALING);
    Frame frame = {100, 100};
    vec2s pixel;
    g_assert_true(compositor_project(plain, &frame, XYZ(10, 5, -60), &pixel));
    g_assert_cmpfloat(glms_vec2_distance(pixel, XY(50 + 14.43f, 50 - 7.22f)), <, 0.01);
    g_assert_false(compositor_project(plain, &frame, XYZ(0, 0, 1), &(vec2s){0}));
    g_assert_cmpint(compositor_pick(plain, &frame, pixel), ==, 0);
    g_assert_cmpint(compositor_pick(revealing, &frame, pixel), ==, 1);
    g_assert_cmpint(compositor_pick(revealing, &frame, XY(30, 50)), ==, 0);
    g_assert_cmpint(compositor_pick(revealing, &frame, XY(1, 1)), ==, -1);
    g_assert_cmpint(compositor_pick(revealing, &frame, XY(100, NAN)), ==, -1);

    g_autofree ObjectVisibility *hidden = rig_visibility(plain, scene, &frame);
    g_autofree ObjectVisibility *shown = rig_visibility(revealing, scene, &frame);
    g_assert_true(hidden[1].in_view && !hidden[1].pixels);
    g_assert_cmpfloat(glms_vec2_distance(shown[1].centre, pixel), <, 1);
    g_assert_cmpfloat_with_epsilon(shown[1].share, 0.55 + 0.45 * 0.55, 0.01);
    g_assert_cmpint(shown[0].pixels, ==, hidden[0].pixels);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    const char *const histories[][2] = {
        {"abstract", FEW REVEALING " sorting=centre"},
        {"walkthrough", FEW REVEALING " scenario=walkthrough"},
        {"panels", REVEALING " scenario=panels panels.targets=5 transparency.layers=1"},
        {"surface", FEW REVEALING " transparency.granularity=surface transparency.mode=active"},
        {"plain", "scenario=panels"}};
    for (size_t i = 0; i < G_N_ELEMENTS(histories); i++) {
        g_autofree char *path = g_strconcat("/frames/history/", histories[i][0], NULL);
        g_test_add_data_func(path, histories[i][1], test_a_frame_depends_on_nothing_earlier);
    }
    g_test_add_data_func("/frames/rays/abstract", FEW, test_visibility_and_picks_agree_with_rays);
    g_test_add_data_func("/frames/rays/walkthrough", FEW " scenario=walkthrough",
                         test_visibility_and_picks_agree_with_rays);
    g_test_add_data_func("/frames/triangle-culling/walkthrough", "scenario=walkthrough",
                         test_triangle_culling_keeps_the_picture);
    g_test_add_data_func("/frames/split/walkthrough", REVEALING " scenario=walkthrough",
                         test_triangle_culling_keeps_the_picture);
    g_test_add_data_func("/frames/split/abstract", REVEALING,
                         test_triangle_culling_keeps_the_picture);
    g_test_add_data_func("/frames/split/vehicle", REVEALING " scenario=vehicle",
                         test_triangle_culling_keeps_the_picture);
    g_test_add_data_func("/frames/triangle-culling/vehicle", "scenario=vehicle",
                         test_triangle_culling_keeps_the_picture);
    g_test_add_data_func(
        "/frames/triangle-culling/curved",
        "scenario=vehicle camera=curved bend.angle=70 bend.viewpoints=6 bend.fan=0.5",
        test_triangle_culling_keeps_the_picture);
    g_test_add_data_func("/frames/triangle-culling/piecewise", "scenario=molecule camera=piecewise",
                         test_triangle_culling_keeps_the_picture);
    g_test_add_func("/frames/pick", test_a_revealed_target_is_picked_through_its_occluder);
    return rig_run();
}
