// The other tests draw on llvmpipe, and so take the shortcuts of shaders/software/. This draws as a
// graphics card does, and compares. With `-m thorough` it takes all of the doctor's conditions.
#include "shaders/gl/health.h"
#include "tests/shaders/conditions.h"
#include "tests/shaders/rig.h"

#define SMALL "abstract.objects=60 walkthrough.objects=10 shadows.resolution=128 "

static void assert_alike(Compositor *card, Compositor *software, const Scene *scene, Frame frame) {
    // The shortcuts round differently, and an edge can fall on either side of a pixel's centre.
    int allowed = frame.width * frame.height / 200;
    g_autoptr(Image) expected = compositor_picture(software, &frame);
    g_autoptr(Image) picture = compositor_picture(card, &frame);
    g_assert_cmpint(rig_differences(expected, picture, 0, 0, 3), <=, allowed);
    g_autofree ObjectVisibility *wanted = rig_visibility(software, scene, &frame);
    g_autofree ObjectVisibility *found = rig_visibility(card, scene, &frame);
    for (int id = 0; id < scene->object_count; id++)
        g_assert_cmpint(abs(found[id].pixels - wanted[id].pixels), <=, allowed);
}

// Later frames show whether the buffers are cleared, and whether they follow the size.
static void test_agrees(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) card = rig_compositor_as(false, scene, assignments);
    g_autoptr(Compositor) software = rig_compositor_as(true, scene, assignments);
    Random random = random_stream(1, "card");
    for (int i = 0; i < 3; i++)
        assert_alike(card, software, scene,
                     (Frame){i < 2 ? 160 : 131, 97, rig_viewpoint(scene, &random), i, XY(70, 40)});
    g_assert_true(gl_check(NULL));
}

// The shortcuts work in cells, vectors and margins that can be larger than a pane. The sanitizers
// are the judge of this.
static void test_tiny_frames(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) software = rig_compositor_as(true, scene, assignments);
    Random random = random_stream(1, "tiny");
    for (int i = 0; i < 12; i++) {
        int side = 1 + i / 2, other = i ? 1 + random_below(&random, 150) : 1;
        compositor_render(software, &(Frame){i % 2 ? side : other, i % 2 ? other : side,
                                             rig_viewpoint(scene, &random)});
    }
    g_assert_true(gl_check(NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/card/focus-context",
                         SMALL "occlusion=focus-context focus.preset=all-edges", test_agrees);
    g_test_add_data_func("/card/focus-context-glass",
                         SMALL "occlusion=focus-context scenario=vehicle", test_agrees);
    g_test_add_data_func("/card/moving-shadows",
                         SMALL "shading=phong-shadows scenario=molecule molecule.base_pairs=4 "
                               "molecule.detail=6 molecule.motion=both",
                         test_agrees);
    g_test_add_data_func(
        "/card/tiny/walls",
        SMALL
        "scenario=walkthrough occlusion=dynamic-transparency antialiasing=fast stereo=anaglyph",
        test_tiny_frames);
    g_test_add_data_func("/card/tiny/bent", SMALL "scenario=walkthrough camera=curved",
                         test_tiny_frames);
    if (g_test_thorough())
        conditions_add_tests("/card/all", test_agrees);
    return rig_run();
}
