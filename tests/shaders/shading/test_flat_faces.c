// The software driver's programs for flat faces must draw what a graphics card's one program does.
#include "scenarios/modelling/shapes.h"
#include "shaders/software/flat_faces.h"
#include "shaders/software/shadow_cover.h"
#include "tests/shaders/shading/samples.h"

#include <string.h>

#define CHEAP " bake.cells=1500 bake.samples=4 shadows.resolution=256 "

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
    g_autoptr(Compositor) general = rig_compositor_as(false, scene, assignments);
    g_autoptr(Compositor) special = rig_compositor_as(true, scene, assignments);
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

// Of the texels that the filter gives any weight.
static int count_blocking(const ShadowTexels *texels, vec3s place, int *count) {
    int blocking = *count = 0;
    for (int y = (int)place.y - 3; y <= (int)place.y + 3; y++)
        for (int x = (int)place.x - 3; x <= (int)place.x + 3; x++)
            if (fmaxf(fabsf(x + 0.5f - place.x), fabsf(y + 0.5f - place.y)) < texels->reach) {
                blocking += texels->depths[y * texels->side + x] < place.z;
                ++*count;
            }
    return blocking;
}

// A single texel stands out from an even map, so that any which the search misses would show.
static void test_cover_holds_everywhere(void) {
    enum {
        MAP_SIDE = 32
    };
    Random random = random_stream(1, "cover");
    int found[COVER_COUNT] = {0};
    for (int trial = 0; trial < 600; trial++) {
        float depths[MAP_SIDE * MAP_SIDE], even = (float)random_unit(&random);
        for (int i = 0; i < MAP_SIDE * MAP_SIDE; i++)
            depths[i] = even;
        depths[random_below(&random, MAP_SIDE * MAP_SIDE)] = even < 0.5f;
        ShadowTexels texels = {depths, MAP_SIDE, glms_mat4_identity(), 0, 1.5f + trial % 2};
        vec3s corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = random_point(&random, (Box){XYZ(3, 3, 0.4f), XYZ(28.9f, 28.9f, 0.6f)});
        ShadowCover cover = shadow_cover_of(&texels, corners, Z_AXIS);
        found[cover]++;
        for (int i = 0; cover != COVER_PARTIAL && i < 3 * 32; i++) {
            vec3s place = glms_vec3_lerp(corners[i % 3], corners[(i + 1) % 3], (i - i % 3) / 96.0f);
            int count, blocking = count_blocking(&texels, place, &count);
            g_assert_cmpint(blocking, ==, cover == COVER_FULL ? count : 0);
        }
    }
    for (ShadowCover cover = 0; cover < COVER_COUNT; cover++)
        g_assert_cmpint(found[cover], >, 80);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/flat-faces/city", "scenario=city city.blocks=2 shading=phong-shadows",
                         test_scene);
    g_test_add_data_func("/flat-faces/rooms", "scenario=walkthrough walkthrough.objects=10" BOUNCES,
                         test_scene);
    g_test_add_data_func("/flat-faces/sheets/shadows", "shading=phong-shadows", test_turned_sheets);
    g_test_add_data_func("/flat-faces/sheets/baked", OCCLUSION, test_turned_sheets);
    g_test_add_func("/flat-faces/cover", test_cover_holds_everywhere);
    return rig_run();
}
