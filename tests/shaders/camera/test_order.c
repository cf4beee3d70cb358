// Depth order along bent rays, against rays that are cast as the paper describes.
#include "shaders/scene_renderer.h"
#include "tests/shaders/camera/casting.h"
#include "tests/shaders/reference.h"
#include "tests/shaders/rig.h"

enum {
    STRAYS = 3 // pixels, on edges that triangles and rays place differently
};

typedef struct {
    Compositor *compositor;
    const Frame *frame;
} Caster;

static void cast_depths(void *data, int x, int y, float *depths) {
    const Caster *caster = data;
    PaperRay ray;
    casting_trace(caster->compositor, caster->frame, x, y, &ray);
    for (int id = 0; id < rig_context(caster->compositor)->scene->object_count; id++)
        depths[id] = ray.orderly ? casting_meeting(caster->compositor, &ray, id) : INFINITY;
}

// How many pixels differ from those of the brute-force reference.
static int differences(Scene *scene, const char *camera, const char *own, Viewpoint viewpoint) {
    g_autofree char *assignments = g_strconcat(camera, " transparency.border=0 ", own, NULL);
    Frame frame = {90, 60, viewpoint};
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    g_autoptr(Image) drawn = compositor_picture(compositor, &frame);
    g_autoptr(Image) expected = reference_picture_along(
        scene, assignments, &frame,
        (ReferenceRays){camera, cast_depths, &(Caster){compositor, &frame}});
    int count = rig_differences(expected, drawn, 0, 0, 6), known = 0;
    for (int i = 0; i < frame.width * frame.height; i++)
        known += expected->pixels[4 * i + 3] > 0;
    g_test_message("%d of %d pixels differ", count, known);
    g_assert_cmpint(known, >, frame.width * frame.height * 9 / 10);
    return count;
}

// Long planks, each at its own slant in one of some parallel planes. The rays cross the planes,
// turn, and cross them again the other way, so they meet the same two planks in both orders.
static Scene *planks_scene(Random *random, bool glass) {
    Scene *scene = rig_empty_scene();
    scene->optics = (Optics){glm_rad(24), 1, 400};
    mat4s planes = glms_rotate_y(glms_translate_make(XYZ(0, 0, -40)), glm_rad(-45));
    for (int i = 0; i < 6; i++) {
        vec3s centre = XYZ(2.0f * i + 10, random_between(random, -4, 4), 0);
        vec3s colour = XYZ((i + 1) & 1, (i + 1) >> 1 & 1, (i + 1) >> 2);
        SceneObject *plank =
            rig_add_box(scene, centre, XYZ(0.4f, 5, 70), glms_vec3_scale(colour, 0.9f));
        plank->transform = glms_mat4_mul(
            planes, glms_rotate_x(plank->transform, random_between(random, -0.3f, 0.3f)));
        plank->opacity = glass ? 0.5f : 1;
    }
    rig_add_box(scene, XYZ(70, 0, -45), XYZ(2, 60, 60), XYZ(0.8f, 0.8f, 0.8f))->target = !glass;
    return scene;
}

#define TURN "camera=curved bend.angle=90 bend.distance=40 bend.transition=30"

static void test_planks(gconstpointer own) {
    Random random = random_stream(1, "planks");
    for (const char *const *camera =
             CHOICES(TURN, TURN " bend.direction=10 bend.fan=0.3",
                     "camera=piecewise bend.angle=90 bend.distance=40 bend.transition=30");
         *camera; camera++) {
        g_autoptr(Scene) scene = planks_scene(&random, strstr(own, "none"));
        g_assert_cmpint(differences(scene, *camera, own, scene->start), <=, STRAYS);
    }
}

// Every plank is before the target, so all of them turn to glass.
static void test_whole_objects_fade(void) {
    Random random = random_stream(1, "planks"), same = random;
    g_autoptr(Scene) solid = planks_scene(&random, false);
    g_autoptr(Scene) glass = planks_scene(&same, true);
    g_autoptr(Compositor) fading = rig_compositor(
        solid, TURN " occlusion=dynamic-transparency transparency.granularity=object "
                    "transparency.opacity=0.5 transparency.blending=paper");
    g_autoptr(Compositor) plain = rig_compositor(glass, TURN);
    g_autoptr(Image) drawn = compositor_picture(fading, &(Frame){120, 80});
    g_autoptr(Image) expected = compositor_picture(plain, &(Frame){120, 80});
    g_assert_cmpint(rig_differences(expected, drawn, 0, 0, 4), ==, 0);
}

// Short objects are ordered as wholes.
static void test_shapes(void) {
    g_autoptr(Scene) scene = rig_scene("abstract.objects=60");
    scene->optics.field_of_view /= 2;
    g_assert_cmpint(differences(scene,
                                "camera=curved bend.angle=50 bend.distance=280 bend.transition=90",
                                "occlusion=dynamic-transparency", scene->start),
                    <=, STRAYS);
}

static void check_building(const char *camera, float pitch, int views) {
    g_autoptr(Scene) scene = rig_crated_building();
    Random random = random_stream(1, "view");
    for (int i = 0; i < views; i++) {
        Viewpoint viewpoint = rig_viewpoint(scene, &random);
        viewpoint.yaw = atan2f(viewpoint.position.x, viewpoint.position.z);
        viewpoint.pitch = pitch;
        g_assert_cmpint(differences(scene, camera, "occlusion=dynamic-transparency", viewpoint), <=,
                        STRAYS);
    }
}

static void test_a_building(void) {
    check_building("camera=curved bend.angle=80 bend.distance=5 bend.transition=6", 0, 3);
}

// The rays dip under the floor and come up through it again, where the targets stand.
static void test_a_floor_hides(void) {
    check_building(
        "camera=curved bend.angle=40 bend.direction=90 bend.distance=7 bend.transition=4", -0.4f,
        1);
}

// The occluder is before the target along the bent rays only, and the decoy along straight ones.
static void test_transparency_follows_the_rays(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(60, 0, -20), XYZ(1, 14, 14), X_AXIS)->target = true;
    rig_add_box(scene, XYZ(30, 0, -24), XYZ(1, 30, 30), Y_AXIS);
    rig_add_box(scene, XYZ(90, 0, -14), XYZ(1, 40, 25), Z_AXIS);
    const char *bend = "camera=curved bend.angle=90 bend.distance=20 bend.transition=8";
    g_autofree char *seeing = g_strconcat(bend, " occlusion=dynamic-transparency", NULL);
    g_autoptr(Compositor) opaque = rig_compositor(scene, bend);
    g_autoptr(Compositor) compositor = rig_compositor(scene, seeing);
    Frame frame = {96, 96};
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    const uint8_t *pixel = rig_pixel(picture, 48, 48);
    g_assert_cmpint(compositor_pick(opaque, &frame, XY(48, 48)), ==, 1);
    g_assert_cmpint(compositor_pick(compositor, &frame, XY(48, 48)), ==, 0);
    g_assert_true(pixel[0] > pixel[1] && pixel[1] > pixel[2]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/order/glass", "occlusion=none", test_planks);
    g_test_add_data_func("/order/planks", "occlusion=dynamic-transparency", test_planks);
    g_test_add_func("/order/fading", test_whole_objects_fade);
    g_test_add_func("/order/shapes", test_shapes);
    g_test_add_func("/order/building", test_a_building);
    g_test_add_func("/order/floor", test_a_floor_hides);
    g_test_add_func("/order/transparency", test_transparency_follows_the_rays);
    return rig_run();
}
