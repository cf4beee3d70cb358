// No target in view stays hidden.
#include "tests/shaders/rig.h"

#define REVEALING "occlusion=dynamic-transparency transparency.border=3"

// The counts of what was checked, so that an empty check cannot pass.
static int hidden_targets, checked_views;

static void assert_targets_show(Scene *scene, Compositor *compositor, Compositor *plain,
                                Viewpoint viewpoint) {
    Frame frame = {64, 48, viewpoint};
    g_autofree ObjectVisibility *with = rig_visibility(compositor, scene, &frame);
    g_autofree ObjectVisibility *without = plain ? rig_visibility(plain, scene, &frame) : NULL;
    for (int id = 0; id < scene->object_count; id++) {
        if (!scene->objects[id].target)
            continue;
        g_assert_cmpint(with[id].pixels > 0, ==, with[id].in_view);
        if (without) {
            g_assert_cmpint(with[id].in_view, ==, without[id].in_view);
            g_assert_cmpint(with[id].pixels, >=, without[id].pixels);
            hidden_targets += without[id].in_view && !without[id].pixels;
        }
    }
    checked_views++;
}

// A thousand scenes of boxes that cut through and enclose each other, some around the viewer. The
// truth is from rays: a target's colour is in the picture wherever a ray meets it.
static void test_a_thousand_tangles(void) {
    static const char *const variants[] = {REVEALING,
                                           REVEALING " sorting=centre",
                                           REVEALING " sorting=none",
                                           REVEALING " transparency.mask=circle",
                                           REVEALING " transparency.granularity=object",
                                           REVEALING " transparency.granularity=surface",
                                           REVEALING " transparency.opacity=1"};
    int checked = 0;
    for (int seed = 0; seed < 1000; seed++) {
        Random random = random_stream(seed, "tangle");
        g_autoptr(Scene) scene = rig_empty_scene();
        for (int id = 0; id < 14; id++) {
            vec3s size = random_point(&random, (Box){XYZ(4, 4, 4), XYZ(45, 45, 45)});
            vec3s centre = random_point(&random, (Box){XYZ(-25, -25, -80), XYZ(25, 25, -20)});
            // Three targets have a colour channel each, and all else is black.
            SceneObject *box = rig_add_box(scene, ORIGIN, size, XYZ(id == 0, id == 1, id == 2));
            box->transform = placement_tumbled(centre, 1, &random);
            box->target = id < 3;
            box->opacity = id == 13 ? 0.9f : 1;
        }
        g_autofree char *assignments =
            g_strconcat(variants[seed % G_N_ELEMENTS(variants)], " light.specular=0", NULL);
        g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
        Frame frame = {32, 24, rig_viewpoint(scene, &random)};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        for (int id = 0; id < 3; id++) {
            int met = 0, shown = 0;
            Box box = scene->objects[id].mesh->bounds;
            mat4s to_own = glms_mat4_inv(scene->objects[id].transform);
            vec3s eye = glms_mat4_mulv3(to_own, frame.viewpoint.position, 1);
            for (int i = 0; i < 32 * 24; i += 7) {
                vec3s ray = glms_mat4_mulv3(to_own, rig_ray(scene, &frame, i % 32, i / 32), 0);
                float depth = box_hit(box, eye, ray);
                bool hit = depth > 1 && depth < INFINITY;
                met += hit;
                shown += hit && rig_pixel(picture, i % 32, i / 32)[id] >= 12;
            }
            g_assert_cmpint(shown, >=, met - 1); // a ray may graze an edge
            checked += met > 1;
        }
    }
    g_assert_cmpint(checked, >, 2000);
}

static void test_the_scenarios(void) {
    for (int seed = 1; seed <= 12; seed++) {
        g_autofree char *assignments = g_strdup_printf("seed=%d scenario=%s walkthrough.objects=20",
                                                       seed, seed % 4 ? "abstract" : "walkthrough");
        g_autoptr(Scene) scene = rig_scene(assignments);
        g_autoptr(Compositor) compositor = rig_compositor(scene, REVEALING);
        g_autoptr(Compositor) plain = rig_compositor(scene, "");
        Random random = random_stream(seed, "view");
        for (int i = 0; i < 3; i++)
            assert_targets_show(scene, compositor, plain, rig_viewpoint(scene, &random));
    }
    g_assert_cmpint(hidden_targets, >, checked_views);
}

// A red target behind black walls, of which the nearest is green and the next blue.
static Scene *walled(int walls) {
    Scene *scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -90), XYZ(30, 30, 1), XYZ(1, 0, 0))->target = true;
    for (int i = 0; i < walls; i++)
        rig_add_box(scene, XYZ(0, 0, -20 - 0.2f * i), XYZ(50, 50, 0.1f), XYZ(0, i == 0, i == 1));
    return scene;
}

static vec3s middle_of(int walls, const char *assignments) {
    g_autoptr(Scene) scene = walled(walls);
    g_autofree char *all = g_strconcat(REVEALING " light.specular=0 ", assignments, NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, all);
    g_autoptr(Image) picture = compositor_picture(compositor, &(Frame){32, 32});
    const uint8_t *pixel = rig_pixel(picture, 16, 16);
    return XYZ(pixel[0], pixel[1], pixel[2]);
}

static void test_the_share_holds_behind_any_number_of_walls(void) {
    float whole = middle_of(0, "").x;
    for (int walls = 3; walls <= 300; walls *= 10) {
        vec3s colour = middle_of(walls, "");
        g_assert_cmpfloat(colour.x, >=, 0.55f * whole - 1);
        g_assert_cmpfloat(colour.y, >, colour.z); // the nearer wall looks nearer
        g_assert_cmpfloat(colour.z, >, 0);
        g_assert_cmpfloat(middle_of(walls, "transparency.share=0.8").x, >=, 0.8f * whole - 1);
    }
    g_assert_cmpfloat_with_epsilon(middle_of(2, "transparency.blending=paper").x,
                                   0.55f * 0.55f * whole, 2);
    g_assert_cmpfloat(middle_of(10, "transparency.blending=paper").x, <=, 1);
}

// So many large targets take several pages of the atlas.
static void test_targets_behind_targets(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int i = 0; i < 20; i++)
        rig_add_box(scene, XYZ(0, 0, -10.0f - i), XYZ(99, 99, 0.1f), ORIGIN)->target = true;
    g_autoptr(Compositor) compositor = rig_compositor(scene, REVEALING);
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &(Frame){24, 16});
    for (int id = 0; id < 20; id++) {
        g_assert_cmpint(visibilities[id].pixels, ==, 24 * 16);
        g_assert_cmpfloat(visibilities[id].share, >=, 0.55 / 20);
    }
    g_assert_cmpfloat(visibilities[0].share, >, visibilities[1].share);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/guarantee/tangles", test_a_thousand_tangles);
    g_test_add_func("/guarantee/scenarios", test_the_scenarios);
    g_test_add_func("/guarantee/walls", test_the_share_holds_behind_any_number_of_walls);
    g_test_add_func("/guarantee/targets", test_targets_behind_targets);
    return rig_run();
}
