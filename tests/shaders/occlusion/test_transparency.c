// What each option of dynamic transparency does, on scenes simple enough to work out.
#include "scenarios/modelling/shapes.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

enum {
    SIDE = 100,
    MIDDLE = SIDE / 2
};
#define RED XYZ(1, 0, 0)
#define GREEN XYZ(0, 1, 0)

// At this depth a unit is a pixel.
static const float DEPTH = 86.6f;

// On a blue background, a red target of 40 by 10 pixels behind a green wall.
static Scene *bar_behind_wall(void) {
    Scene *scene = rig_empty_scene();
    scene->background = XYZ(0, 0, 1);
    rig_add_box(scene, XYZ(0, 0, -DEPTH), XYZ(40, 10, 0.01f), RED)->target = true;
    rig_add_box(scene, XYZ(0, 0, -DEPTH / 2), XYZ(60, 60, 0.01f), GREEN);
    return scene;
}

static Image *draw_from(Scene *scene, const char *own, Frame frame) {
    g_autofree char *assignments =
        g_strconcat("occlusion=dynamic-transparency light.specular=0 ", own, NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    return compositor_picture(compositor, &frame);
}

static Image *draw(Scene *scene, const char *own) {
    return draw_from(scene, own, (Frame){SIDE, SIDE});
}

// How much of the background shows, at an offset from the middle.
static float openness(const Image *picture, int x, int y) {
    return rig_pixel(picture, MIDDLE + x, MIDDLE + y)[2] / 255.0f;
}

static bool shows_target(const Image *picture) {
    return rig_pixel(picture, MIDDLE, MIDDLE)[0] > 40;
}

static void test_mask_shapes(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    const char *const shapes[] = {"outline", "circle", "ellipse"};
    // Half axes of the shapes through the bar's corners.
    const vec2s radii[] = {{{0, 0}}, {{20.6f, 20.6f}}, {{28.3f, 7.2f}}};
    for (int i = 0; i < 3; i++) {
        g_autofree char *own = g_strconcat(
            "transparency.border=0 transparency.border_opacity=0.2 transparency.mask=", shapes[i],
            NULL);
        g_autoptr(Image) picture = draw(scene, own);
        g_assert_true(shows_target(picture));
        for (int y = -45; y < 45; y++)
            for (int x = -45; x < 45; x++) {
                bool on_target = x >= -20 && x < 20 && y >= -5 && y < 5;
                float level = i ? hypotf((x + 0.5f) / radii[i].x, (y + 0.5f) / radii[i].y) : 2;
                if (fabsf(level - 1) > 0.05f)
                    g_assert_cmpfloat_with_epsilon(openness(picture, x, y),
                                                   level < 1 && !on_target ? 0.8f : 0, 0.01f);
            }
    }
}

static void test_the_border_closes_over_its_width(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    for (int border = 1; border <= 40; border += 1 + border / 2) {
        g_autofree char *own =
            g_strdup_printf("transparency.border=%d transparency.border_opacity=0.3", border);
        g_autoptr(Image) picture = draw(scene, own);
        for (int y = 0; y < 45; y++) {
            // The distance is good to a pixel or so.
            g_assert_cmpfloat(openness(picture, 0, 5 + y), <=,
                              0.7f * (1 - glm_smoothstep(0, border, y - 0.5f)) + 0.02f);
            g_assert_cmpfloat(openness(picture, 0, 5 + y), >=,
                              0.7f * (1 - glm_smoothstep(0, border, y + 1.5f)) - 0.01f);
        }
    }
}

// Three posts of two boxes each. The first hides the target, and shares a region with the second.
static Scene *fence(void) {
    Scene *scene = rig_empty_scene();
    scene->background = XYZ(0, 0, 1);
    rig_add_box(scene, XYZ(0, 0, -DEPTH), XYZ(6, 6, 0.01f), RED)->target = true;
    const float places[] = {0, 15, -15};
    for (int i = 0; i < 3; i++) {
        Builder builder = builder_start(0);
        shape_box(&builder, XYZ(places[i], 0, -DEPTH / 2), XYZ(10, 10, 0.01f));
        shape_box(&builder, XYZ(places[i], 15, -DEPTH / 2), XYZ(10, 10, 0.01f));
        g_autoptr(Mesh) mesh = builder_finish(&builder);
        SceneObject *post = scene_add(scene, mesh, NULL, "post-%d", i);
        post->colour = GREEN;
        post->region = i < 2 ? 1 : 2;
    }
    return scene;
}

static void test_each_granularity_fades_more_than_the_last(void) {
    g_autoptr(Scene) scene = fence();
    const char *const names[] = {"pixel", "surface", "object", "region"};
    // On the same triangle, the same object, the same region, and none of them.
    const int probes[][2] = {{8, 0}, {0, -30}, {30, 0}, {-30, 0}};
    for (int i = 0; i < 4; i++) {
        g_autofree char *own =
            g_strconcat("transparency.border=0 transparency.granularity=", names[i], NULL);
        g_autoptr(Image) picture = draw(scene, own);
        g_assert_true(shows_target(picture));
        for (int k = 0; k < 4; k++)
            g_assert_cmpfloat_with_epsilon(openness(picture, probes[k][0], probes[k][1]),
                                           k < i ? 0.55f : 0, 0.01f);
    }
}

static const char *const every_way[] = {
    "", "transparency.blending=paper", "transparency.granularity=object",
    "transparency.granularity=surface transparency.blending=paper", "transparency.mask=ellipse"};

static bool reveals(Scene *scene, const char *way, const char *own, Frame frame) {
    g_autofree char *both = g_strconcat(way, " ", own, NULL);
    g_autoptr(Image) picture = draw_from(scene, both, frame);
    return shows_target(picture);
}

static void test_the_limit_on_layers(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    rig_add_box(scene, XYZ(0, 0, -20), XYZ(60, 60, 1), GREEN);
    for (size_t i = 0; i < G_N_ELEMENTS(every_way); i++) {
        g_assert_false(reveals(scene, every_way[i], "transparency.layers=1", (Frame){SIDE, SIDE}));
        g_assert_true(reveals(scene, every_way[i], "transparency.layers=2", (Frame){SIDE, SIDE}));
    }
}

static void test_impenetrable_until_near(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    scene->objects[1].impenetrable_beyond = 30;
    for (size_t i = 0; i < G_N_ELEMENTS(every_way); i++) {
        g_assert_false(reveals(scene, every_way[i], "", (Frame){SIDE, SIDE, {XYZ(0, 0, -12)}}));
        g_assert_true(reveals(scene, every_way[i], "", (Frame){SIDE, SIDE, {XYZ(0, 0, -15)}}));
    }
}

static void test_the_searchlight(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    const char *active = "transparency.mode=active transparency.searchlight=8";
    for (size_t i = 0; i < G_N_ELEMENTS(every_way); i++)
        for (int y = 10; y <= MIDDLE; y += 40)
            g_assert_cmpint(
                reveals(scene, every_way[i], active, (Frame){SIDE, SIDE, .pointer = XY(MIDDLE, y)}),
                ==, y == MIDDLE);
}

// One mesh of two plates: the far one must not show through the near one.
static void test_objects_stay_solid(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(every_way); i++)
        for (int order = 0; order < 2; order++) {
            g_autoptr(Scene) scene = bar_behind_wall();
            Builder builder = builder_start(0);
            for (int occluder = 0; occluder < 2; occluder++) {
                builder.colour = occluder == order ? 0x000000 : 0x0000ff;
                shape_box(&builder, XYZ(0, 0, occluder == order ? -20 : -22), XYZ(8, 8, 1));
            }
            g_autoptr(Mesh) mesh = builder_finish(&builder);
            scene_add(scene, mesh, NULL, "plates");
            g_autoptr(Image) picture = draw(scene, every_way[i]);
            g_assert_true(shows_target(picture));
            g_assert_cmpfloat(openness(picture, 0, 0), ==, 0);
        }
}

static void test_nested_objects_all_show(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int i = 0; i < 3; i++) {
        float side = 10.0f + 4 * i;
        SceneObject *doll = rig_add_box(scene, XYZ(0, 0, -50.0f - i), XYZ(side, side, side),
                                        XYZ(i == 0, i == 1, i == 2));
        doll->target = i == 0;
        doll->group = 1;
    }
    g_autoptr(Image) picture = draw(scene, "transparency.blending=paper sorting=centre");
    for (int channel = 0; channel < 3; channel++)
        g_assert_cmpint(rig_pixel(picture, MIDDLE, MIDDLE)[channel], >, 30);
}

static void blink(Scene *scene, double seconds) {
    scene->objects[0].target = seconds < 1;
}

static void test_targets_that_change(void) {
    g_autoptr(Scene) scene = bar_behind_wall();
    scene->animate = blink;
    g_autoptr(Compositor) compositor =
        rig_compositor(scene, "occlusion=dynamic-transparency light.specular=0");
    for (int i = 0; i < 4; i++) {
        g_autoptr(Image) picture =
            compositor_picture(compositor, &(Frame){SIDE, SIDE, .time = i % 2});
        g_assert_cmpint(shows_target(picture), !=, i % 2);
    }
}

static void test_with_no_target_in_view_it_is_the_plain_picture(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=panels panels.targets=0 panels.speed=0");
    rig_add_box(scene, XYZ(0, 1e4f, 0), XYZ(1, 1, 1), RED)->target = true;
    g_autoptr(Compositor) compositor = rig_compositor(scene, "light.specular=0");
    Frame frame = {SIDE, SIDE, scene->start};
    g_autoptr(Image) plain = compositor_picture(compositor, &frame);
    for (size_t i = 0; i < G_N_ELEMENTS(every_way); i++) {
        g_autoptr(Image) picture = draw_from(scene, every_way[i], frame);
        g_assert_cmpint(rig_differences(plain, picture, 0, 0, 1), ==, 0);
    }
}

static void test_meaningless_settings_are_refused(void) {
    const char *const cases[][2] = {
        {"transparency.granularity=object transparency.mask=circle", "no mask is drawn"},
        {"transparency.blending=paper transparency.opacity=1", "reveals nothing"},
        {"scenario=panels transparency.blending=paper", "translucent already"},
        {"scenario=panels panels.targets=0", "no targets. Set panels.targets, or"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *all = g_strconcat("occlusion=dynamic-transparency ", cases[i][0], NULL);
        g_autoptr(Settings) settings = rig_settings(all);
        g_autoptr(GError) error = NULL;
        g_autoptr(Scene) scene = rig_scene(all);
        g_assert_null(compositor_new(rig_renderer(), scene, settings, &error));
        assert_contains(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/transparency/masks", test_mask_shapes);
    g_test_add_func("/transparency/border", test_the_border_closes_over_its_width);
    g_test_add_func("/transparency/granularity", test_each_granularity_fades_more_than_the_last);
    g_test_add_func("/transparency/layers", test_the_limit_on_layers);
    g_test_add_func("/transparency/impenetrable", test_impenetrable_until_near);
    g_test_add_func("/transparency/searchlight", test_the_searchlight);
    g_test_add_func("/transparency/solid", test_objects_stay_solid);
    g_test_add_func("/transparency/nested", test_nested_objects_all_show);
    g_test_add_func("/transparency/changing", test_targets_that_change);
    g_test_add_func("/transparency/no-targets",
                    test_with_no_target_in_view_it_is_the_plain_picture);
    g_test_add_func("/transparency/refused", test_meaningless_settings_are_refused);
    return rig_run();
}
