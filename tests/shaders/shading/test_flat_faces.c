// The software driver's programs for flat faces must draw what a graphics card's one program does.
#include "scenarios/modelling/shapes.h"
#include "shaders/software/flat_faces.h"
#include "tests/shaders/shading/samples.h"

#include <string.h>

#define CHEAP " bake.cells=1500 bake.samples=4 shadows.resolution=256 "

static Compositor *compositor_for(Scene *scene, const char *assignments, bool software) {
    bool usual = rig_renderer()->software;
    rig_renderer()->software = software;
    Compositor *compositor = rig_compositor(scene, assignments);
    rig_renderer()->software = usual;
    return compositor;
}

// Of the last frame.
static int objects_with_flat_faces(const Compositor *compositor) {
    RenderContext *context = rig_context(compositor);
    int count = 0;
    for (int i = 0; i < context->view.visible_count; i++)
        count += flat_faces_add(context, context->view.visible[i].id);
    flat_faces_flush(context);
    return count;
}

static void assert_agree(Scene *scene, const char *model) {
    g_autofree char *assignments = g_strconcat(CHEAP, model, NULL);
    g_autoptr(Compositor) general = compositor_for(scene, assignments, false);
    g_autoptr(Compositor) special = compositor_for(scene, assignments, true);
    Random random = random_stream(1, "flat-faces");
    int taken = 0;
    for (int i = 0; i < 6; i++) {
        if (i == 4 && strstr(model, "phong-shadows")) {
            compositor_set(general, -1, "light.azimuth", "130");
            compositor_set(special, -1, "light.azimuth", "130");
        }
        Frame frame = {240, 180, rig_viewpoint(scene, &random), i};
        g_autoptr(Image) expected = compositor_picture(general, &frame);
        g_autoptr(Image) picture = compositor_picture(special, &frame);
        // Where two faces meet at one depth, the order in which they are drawn decides a pixel.
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 2), <=, 10);
        taken += objects_with_flat_faces(special);
        g_assert_cmpint(objects_with_flat_faces(general), ==, 0);
    }
    g_assert_cmpint(taken, >=, 6);
}

static void test_scene(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    assert_agree(scene, assignments);
}

// One of them is aslant in its grid, and all are seen from both sides, through glass or not.
static void test_turned_sheets(gconstpointer model) {
    g_autoptr(Scene) scene = scene_new();
    Builder builder = builder_start(0);
    shape_polygon(&builder, POINTS(XYZ(-2, 0, 1), XYZ(2, 0, 1), XYZ(2, 0, -1), XYZ(-2, 0, -1)));
    shape_polygon(&builder, POINTS(XYZ(0.3f, -1, 1), XYZ(0.3f, 2, 1), XYZ(0.3f, 2, 0)));
    shape_polygon(&builder, POINTS(XYZ(-2, 1, 1), XYZ(-1, 2, 1), XYZ(-1, 2, -1)));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    mesh->two_sided = true;
    Random random = random_stream(1, "sheets");
    for (int i = 0; i < 3; i++)
        scene_add(scene, mesh, "sheets", "sheets-%d", i)->transform =
            placement_tumbled(XYZ(0.5f * i, 0, 0), 1 + 0.2f * i, &random);
    rig_add_box(scene, XYZ(0, 2, 0), XYZ(2, 0.2f, 2), XYZ(0.2f, 0.5f, 1))->opacity = 0.5f;
    scene_frame(scene, scene_measure(scene), 30, 30);
    assert_agree(scene, model);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/flat-faces/city", "scenario=city city.blocks=2 shading=phong-shadows",
                         test_scene);
    g_test_add_data_func("/flat-faces/rooms", "scenario=walkthrough walkthrough.objects=10" BOUNCES,
                         test_scene);
    g_test_add_data_func("/flat-faces/sheets/shadows", "shading=phong-shadows", test_turned_sheets);
    g_test_add_data_func("/flat-faces/sheets/baked", OCCLUSION, test_turned_sheets);
    return rig_run();
}
