// What changes on a loaded scene: live settings and guides.
#include "scenarios/scene/guides.h"
#include "tests/shaders/rig.h"

#define SMALL "abstract.objects=30 particles.count=200 volume.size=32 shadows.resolution=256 "

// A changed setting gives the picture that loading with that value would.
static void test_as_if_loaded(void) {
    static const char *const cases[][3] = {
        {"", "light.shininess", "3"},
        {"shading=phong-shadows", "light.azimuth", "100"},
        {"grid.views=2", "light.key", "2"},
        {"occlusion=dynamic-transparency abstract.objects=200", "transparency.share", "0.1"},
        {"scenario=particles shading=phong-shadows", "light.elevation", "-20"},
        {"scenario=volume", "volume.step", "4"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *before = g_strconcat(SMALL, cases[i][0], NULL);
        g_autofree char *after = g_strdup_printf("%s %s=%s", before, cases[i][1], cases[i][2]);
        g_autoptr(Scene) scene = rig_scene(before);
        Frame frame = {96, 64, scene->start};
        g_autoptr(Compositor) live = rig_compositor(scene, before);
        g_autoptr(Image) first = compositor_picture(live, &frame);
        compositor_set(live, -1, cases[i][1], cases[i][2]);
        g_autoptr(Image) changed = compositor_picture(live, &frame);
        g_autoptr(Compositor) loaded = rig_compositor(scene, after);
        g_autoptr(Image) wanted = compositor_picture(loaded, &frame);
        g_test_message("%s", after);
        g_assert_cmpint(rig_differences(first, changed, 0, 0, 0), >, 0);
        g_assert_cmpint(rig_differences(changed, wanted, 0, 0, 0), ==, 0);
    }
}

static void test_guides_are_never_hidden(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -5), XYZ(20, 20, 1), XYZ(0, 0, 1));
    guides_add(scene_add_guides(scene),
               (GuideLine){XYZ(0, 1, -10), XYZ(2, 1, -10), XYZ(1, 0, 0), 0.05f});
    g_autoptr(Compositor) compositor = rig_compositor(scene, "");
    Frame frame = {100, 80, scene->start};
    g_autoptr(Image) image = compositor_picture(compositor, &frame);
    vec2s on, off;
    g_assert_true(compositor_project(compositor, &frame, XYZ(1, 1, -10), &on));
    g_assert_true(compositor_project(compositor, &frame, XYZ(1, -1, -10), &off));
    g_assert_cmpmem(rig_pixel(image, (int)on.x, (int)on.y), 3, "\xff\0\0", 3);
    g_assert_cmpint(rig_pixel(image, (int)off.x, (int)off.y)[0], <, 128);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/live/as-if-loaded", test_as_if_loaded);
    g_test_add_func("/live/guides", test_guides_are_never_hidden);
    return rig_run();
}
