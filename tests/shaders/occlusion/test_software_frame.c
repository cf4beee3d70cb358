// Frames as a software driver draws them, against those of a graphics card's passes.
#include "shaders/context.h"
#include "tests/shaders/rig.h"

enum {
    ROUNDING = 4 // levels lost in blending bytes
};

typedef struct {
    Compositor *software, *card;
    int rounded; // pixels that have differed at all
} Pair;

static Pair pair_new(Scene *scene, const char *own) {
    g_autofree char *assignments = g_strconcat("occlusion=dynamic-transparency ", own, NULL);
    bool software = rig_renderer()->software;
    rig_renderer()->software = true;
    Pair pair = {rig_compositor(scene, assignments), rig_compositor(scene, assignments)};
    rig_renderer()->software = software;
    rig_context(pair.card)->software = false; // both still cull the same triangles
    return pair;
}

// An edge can fall on either side of a pixel's centre, in an atlas and in the frame, and either of
// two surfaces that coincide can win.
static void compare(Pair *pair, Frame frame) {
    g_autoptr(Image) expected = compositor_picture(pair->card, &frame);
    g_autoptr(Image) picture = compositor_picture(pair->software, &frame);
    int different = rig_differences(expected, picture, 0, 0, ROUNDING);
    g_test_message("%d pixels differ", different);
    g_assert_cmpint(different, <=, frame.width * frame.height / 500);
    pair->rounded += rig_differences(expected, picture, 0, 0, 0);
}

static void pair_finish(Pair pair) {
    g_assert_cmpint(pair.rounded, >, 100); // or both took the same way
    compositor_free(pair.software);
    compositor_free(pair.card);
}

static void test_a_building(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene("scenario=walkthrough");
    Pair pair = pair_new(scene, assignments);
    Random random = random_stream(1, assignments);
    for (int i = 0; i < (g_test_thorough() ? 200 : 2); i++) {
        Viewpoint viewpoint = rig_viewpoint(scene, &random);
        viewpoint.yaw = atan2f(viewpoint.position.x, viewpoint.position.z) + 0.1f * (i % 9);
        compare(&pair, (Frame){301 + 50 * (i % 4), 243, viewpoint});
    }
    pair_finish(pair);
}

static void test_a_vehicle(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=vehicle");
    Pair pair = pair_new(scene, "transparency.border=9");
    Random random = random_stream(1, "vehicle");
    for (int i = 0; i < (g_test_thorough() ? 40 : 2); i++)
        compare(&pair, (Frame){320, 243, rig_viewpoint(scene, &random)});
    pair_finish(pair);
}

// The walls' parts fill several pages.
static void test_many_walls(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    scene->background = XYZ(0.2f, 0.5f, 0.9f);
    rig_add_box(scene, XYZ(0, 0, -40), XYZ(30, 22, 1), XYZ(1, 0, 0))->target = true;
    for (int i = 0; i < 8; i++)
        rig_add_box(scene, XYZ(i - 4, 0, 3 * i - 35), XYZ(50 - 4 * i, 40, 0.5f),
                    XYZ(i % 2, i % 3 / 2.0f, 1));
    rig_add_box(scene, XYZ(0, 0, -10), XYZ(0.2f, 0.9f, 0.2f), XYZ(0, 1, 0));
    Pair pair = pair_new(scene, "transparency.border=0 transparency.opacity=0.2");
    compare(&pair, (Frame){200, 160});
    pair_finish(pair);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/software-frame/default", "transparency.border=12", test_a_building);
    g_test_add_data_func("/software-frame/paper",
                         "transparency.border=5 transparency.blending=paper", test_a_building);
    g_test_add_data_func("/software-frame/narrow", "transparency.border=2 sorting=centre",
                         test_a_building);
    g_test_add_func("/software-frame/vehicle", test_a_vehicle);
    g_test_add_data_func("/software-frame/shadows", "shading=phong-shadows", test_a_building);
    g_test_add_func("/software-frame/pages", test_many_walls);
    return rig_run();
}
