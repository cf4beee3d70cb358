// The presets on whole scenes, and with the other techniques.
#include "tests/shaders/occlusion/focus_context/fixtures.h"

#define FOCUS "occlusion=focus-context "

static int target_pixels(Scene *scene, const char *assignments, int *targets_seen) {
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    Frame frame = square_frame(scene, 200);
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    compositor_visibility(compositor, &frame, false, visibilities);
    int pixels = 0;
    *targets_seen = 0;
    for (int id = 0; id < scene->object_count; id++)
        if (scene->objects[id].target) {
            pixels += visibilities[id].pixels;
            *targets_seen += visibilities[id].pixels > 0;
        }
    return pixels;
}

static void the_default_reveals_targets(void) {
    for (const char *const *name = CHOICES("abstract", "walkthrough", "vehicle"); *name; name++) {
        g_autoptr(Scene) scene = rig_scene(spell("scenario=%s", *name));
        int plain_count = 0, count = 0, plain = target_pixels(scene, "", &plain_count);
        g_assert_cmpint(target_pixels(scene, FOCUS "focus.edge_width=1", &count), >, plain);
        g_assert_cmpint(count, >, plain_count);
    }
}

static void impenetrable_objects_hide_the_focus(void) {
    const char *condition =
        FOCUS "scenario=vehicle vehicle.targets=seat objects.impenetrable=body,windows";
    g_autoptr(Scene) scene = rig_scene(condition);
    int count = 0;
    g_assert_cmpint(target_pixels(scene, condition, &count), ==, 0);
}

// With both families sorted as they are, nothing is revealed, whatever lights or bends the scene.
static void plain_graph_equals_no_technique(void) {
    for (const char *const *others = CHOICES("", "shading=phong-shadows", "camera=curved",
                                             "camera=piecewise shading=ambient-occlusion");
         *others; others++) {
        const char *condition = spell("abstract.objects=30 abstract.size=9 %s", *others);
        g_autoptr(Image) plain = condition_picture(condition, 96, 80);
        g_autoptr(Settings) settings = rig_settings(spell(FOCUS "%s", condition));
        settings_put(settings, "focus.graph", "show focus context");
        g_autoptr(Scene) scene = rig_scene(condition);
        g_autoptr(Compositor) compositor = compositor_new(rig_renderer(), scene, settings, NULL);
        g_autoptr(Image) picture = compositor_picture(compositor, &(Frame){96, 80, scene->start});
        g_assert_cmpint(count_colour(plain, colour_at(plain, 0, 0)), <, 96 * 78);
        g_assert_cmpint(rig_differences(plain, picture, 0, 0, 1), <=, 2);
    }
}

// Buffers and masks keep stale data outside their areas, which must never show.
static void a_picture_depends_on_its_frame_alone(void) {
    const char *condition =
        FOCUS "abstract.objects=8 objects.target_period=1 focus.preset=all-edges "
              "focus.edges=video-in-lens focus.lens_radius=20 "
              "focus.lens_strategy=first-hit video.error_angle=1";
    g_autoptr(Scene) scene = rig_scene(condition);
    g_autoptr(Compositor) worn = rig_compositor(scene, condition);
    g_autofree ObjectVisibility *visibilities = g_new(ObjectVisibility, scene->object_count);
    Random random = random_stream(9, "frames");
    for (int i = 0; i < 8; i++) {
        Frame frame = {90 + i / 4, 70, rig_viewpoint(scene, &random), i};
        frame.pointer.x = random_between(&random, 0, 90);
        frame.pointer.y = random_between(&random, 0, 70);
        if (i % 2)
            compositor_visibility(worn, &frame, true, visibilities);
        g_autoptr(Image) picture = compositor_picture(worn, &frame);
        g_autoptr(Compositor) fresh = rig_compositor(scene, condition);
        g_autoptr(Image) expected = compositor_picture(fresh, &frame);
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 0), ==, 0);
    }
}

static vec2s middle_of(const Image *image, int channel) {
    vec3s sum = ORIGIN;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (rig_pixel(image, x, y)[channel] > 100)
                sum = glms_vec3_add(sum, XYZ(x, y, 1));
    g_assert_cmpfloat(sum.z, >, 0);
    return XY(sum.x / sum.z, sum.y / sum.z);
}

// A real box and the virtual one inside it part by the error, and by nothing without one.
static void registration_error_has_its_size(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -20), XYZ(2, 2, 0.01f), XYZ(0, 1, 0));
    rig_add_box(scene, XYZ(0, 0, -20.1f), XYZ(1, 1, 0.01f), XYZ(1, 0, 0))->target = true;
    const double focal = 100 / tan(G_PI / 6);
    const struct {
        const char *error;
        double pixels;
    } cases[] = {{"focus.edges=video", 0},
                 {"video.error_angle=8", focal * tan(8 * G_PI / 180)},
                 {"video.error_distance=3 seed=5", focal * 3 / 20}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Compositor) compositor =
            rig_compositor(scene, spell(FOCUS "focus.preset=naive %s", cases[i].error));
        Frame frame = square_frame(scene, 200);
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        g_assert_cmpfloat_with_epsilon(
            glms_vec2_distance(middle_of(picture, 0), middle_of(picture, 1)), cases[i].pixels, 0.8);
        g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
        g_assert_cmpint(visibilities[0].pixels + visibilities[1].pixels, ==,
                        200 * 200 - count_colour(picture, 0));
    }
}

// A strategy, even the default, makes every buffer keep its hidden fragments.
static void hidden_fragments_are_kept_where_they_matter(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=vehicle");
    for (const char *const *more = CHOICES(
             "",
             "near = lens secondary radius=30; lines = edges near width=3; show lines colour=red",
             "show secondary opacity=0.5", "over = footprint focus of=secondary; show over",
             "show focus place=secondary");
         *more; more++) {
        const char *graph = spell("show context secondary place=behind\n%s", *more);
        g_autoptr(Image) picture = graph_picture(scene, graph, 200);
        g_autoptr(Image) expected = graph_picture(scene, spell("%s\ncompose all", graph), 200);
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 0), <=, 2);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scenes/reveals", the_default_reveals_targets);
    g_test_add_func("/scenes/impenetrable", impenetrable_objects_hide_the_focus);
    g_test_add_func("/scenes/combinations", plain_graph_equals_no_technique);
    g_test_add_func("/scenes/hidden", hidden_fragments_are_kept_where_they_matter);
    g_test_add_func("/scenes/frames", a_picture_depends_on_its_frame_alone);
    g_test_add_func("/scenes/registration", registration_error_has_its_size);
    return rig_run();
}
