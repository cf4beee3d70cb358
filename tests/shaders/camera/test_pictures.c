// Rasterized frames against rays that are cast as the paper describes.
#include "shaders/scene_renderer.h"
#include "tests/shaders/camera/casting.h"
#include "tests/shaders/rig.h"

static int cast(Compositor *compositor, const Frame *frame, int x, int y) {
    PaperRay ray;
    casting_trace(compositor, frame, x, y, &ray);
    if (!ray.orderly)
        g_error("pixel %d, %d has no ray in the paper's model", x, y);
    int found = -1;
    float nearest = INFINITY;
    for (int id = 0; id < rig_context(compositor)->scene->object_count; id++) {
        float place = casting_meeting(compositor, &ray, id);
        found = place < nearest ? id : found;
        nearest = fminf(nearest, place);
    }
    return found;
}

// Long beams among boxes, each of a colour that tells its number whatever the light.
static Scene *beams_scene(Random *random) {
    Scene *scene = rig_empty_scene();
    for (int i = 0; i < 28; i++) {
        vec3s centre = random_point(random, (Box){XYZ(-25, -20, -75), XYZ(25, 20, -22)});
        vec3s size = i < 7 ? XYZ(40, 2, 2) : XYZ(6, 5, 4);
        SceneObject *box = rig_add_box(
            scene, ORIGIN, size, XYZ((i % 7 + 1) & 1, (i % 7 + 1) >> 1 & 1, (i % 7 + 1) >> 2));
        box->transform = placement_tumbled(centre, 1, random);
    }
    return scene;
}

static void test_frames_match_ray_casting(void) {
    Random random = random_stream(1, "beams");
    for (const char *const *camera = CHOICES("camera=curved bend.angle=35 bend.fan=0.6",
                                             "camera=curved bend.angle=-30 bend.direction=90",
                                             "camera=piecewise bend.angle=35 bend.direction=45",
                                             "camera=piecewise bend.angle=25 bend.viewpoints=16");
         *camera; camera++) {
        g_autoptr(Scene) scene = beams_scene(&random);
        g_autofree char *settings =
            g_strconcat(*camera, " bend.distance=40 bend.transition=24 light.specular=0", NULL);
        g_autoptr(Compositor) compositor = rig_compositor(scene, settings);
        Frame frame = {64, 48};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        g_autofree int *pixels = g_new0(int, scene->object_count + 1);
        int wrong = 0, wrong_picks = 0;
        for (int i = 0; i < 64 * 48; i++) {
            int x = i % 64, y = i / 64, id = cast(compositor, &frame, x, y);
            const uint8_t *pixel = rig_pixel(picture, x, y);
            pixels[id + 1]++;
            wrong += (pixel[0] > 0) + 2 * (pixel[1] > 0) + 4 * (pixel[2] > 0) !=
                     (id < 0 ? 0 : id % 7 + 1);
            wrong_picks +=
                i % 37 == 0 && compositor_pick(compositor, &frame, XY(x + 0.5f, y + 0.5f)) != id;
        }
        g_assert_cmpint(64 * 48 - pixels[0], >, 400);
        g_assert_cmpint(wrong, <=, 8);
        g_assert_cmpint(wrong_picks, <=, 1);
        g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
        for (int id = 0; id < scene->object_count; id++)
            g_assert_cmpint(abs(visibilities[id].pixels - pixels[id + 1]), <=, 3);
    }
}

static void test_no_bend_is_the_pinhole(void) {
    for (const char *const *scenario = CHOICES("abstract.objects=40", "scenario=walkthrough");
         *scenario; scenario++) {
        g_autoptr(Scene) scene = rig_scene(*scenario);
        Frame frame = {160, 100, scene->start};
        g_autoptr(Compositor) pinhole = rig_compositor(scene, "");
        g_autoptr(Image) expected = compositor_picture(pinhole, &frame);
        for (const char *const *camera = CHOICES("camera=curved bend.angle=0 bend.tint=true",
                                                 "camera=piecewise bend.angle=0", "camera=curved");
             *camera; camera++) {
            g_autoptr(Compositor) compositor = rig_compositor(scene, *camera);
            g_autoptr(Image) picture = compositor_picture(compositor, &frame);
            int differences = rig_differences(picture, expected, 0, 0, 1);
            g_assert_true(camera[1] ? differences == 0 : differences > 300);
        }
    }
}

// From inside a closed box every ray must end on it, wherever the planes cross or rays miss them.
static void test_no_cracks(void) {
    Random random = random_stream(2, "cracks");
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(0, 0, -5), XYZ(70, 60, 80), XYZ(1, 1, 1))->mesh->two_sided = true;
    scene->optics = (Optics){glm_rad(90), 0.1f, 4000};
    for (const char *const *camera =
             CHOICES("camera=curved bend.angle=90 bend.fan=1",
                     "camera=piecewise bend.angle=70 bend.viewpoints=4 bend.direction=30");
         *camera; camera++) {
        g_autofree char *settings =
            g_strconcat(*camera, " bend.distance=15 bend.transition=14 bend.tolerance=6", NULL);
        g_autoptr(Compositor) compositor = rig_compositor(scene, settings);
        g_assert_cmpint(rig_context(compositor)->geometry->triangle_count, >, 1000);
        for (int round = 0; round < 4; round++) {
            Frame frame = {400, 200};
            frame.viewpoint.yaw = random_between(&random, -3, 3);
            frame.viewpoint.pitch = random_between(&random, -1, 1);
            g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
            g_assert_cmpint(visibilities[0].pixels, ==, 400 * 200);
        }
    }
}

static void test_culls_to_the_bent_frustum(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(80, 0, -20), XYZ(4, 4, 4), X_AXIS);
    rig_add_box(scene, XYZ(-70, 0, -110), XYZ(4, 4, 4), X_AXIS);
    g_autoptr(Compositor) compositor =
        rig_compositor(scene, "camera=curved bend.angle=90 bend.distance=20 bend.transition=8");
    Frame frame = {64, 64};
    g_autofree ObjectVisibility *visibilities = rig_visibility(compositor, scene, &frame);
    g_assert_cmpint(rig_context(compositor)->view.visible_count, ==, 1);
    g_assert_true(visibilities[0].in_view && !visibilities[1].in_view);
    g_assert_cmpfloat_with_epsilon(visibilities[0].centre.x, 32, 0.6);
}

// The same frame again, with the objects that walls were taken to hide, must look the same.
static void test_walls_hide_nothing_that_shows(void) {
    Random random = random_stream(4, "walls");
    for (const char *const *settings =
             CHOICES("scenario=walkthrough camera=curved", "scenario=city camera=piecewise");
         *settings; settings++) {
        g_autoptr(Scene) scene = rig_scene(*settings);
        g_autoptr(Compositor) compositor = rig_compositor(scene, *settings);
        int hidden = 0;
        for (int round = 0; round < 5; round++) {
            Frame frame = {320, 180, scene->start};
            frame.viewpoint.yaw = random_between(&random, -G_PI, G_PI);
            frame.viewpoint.bend.x = random_between(&random, -1.5, 0.5);
            g_autoptr(Image) culled = compositor_picture(compositor, &frame);
            for (int id = 0; id < scene->object_count; id++) {
                hidden += rig_context(compositor)->view.footprints[id].occluded;
                rig_context(compositor)->view.footprints[id].occluded = false;
            }
            scene_renderer_compose(compositor_scene_renderer(compositor));
            g_autoptr(Image) whole = image_new(frame.width, frame.height);
            for (int y = 0; y < frame.height; y++)
                glReadPixels(0, frame.height - 1 - y, frame.width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                             whole->pixels + 4 * (size_t)y * frame.width);
            g_assert_cmpint(rig_differences(culled, whole, 0, 0, 0), ==, 0);
        }
        g_assert_cmpint(hidden, >, 50);
    }
}

static void test_tints_only_what_is_displaced(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    rig_add_box(scene, XYZ(-3, 0, -10), XYZ(2, 2, 2), XYZ(0.5f, 0.5f, 0.5f));
    rig_add_box(scene, XYZ(20, 0, -54.6f), XYZ(6, 6, 6), XYZ(0.5f, 0.5f, 0.5f));
    g_autoptr(Compositor) compositor = rig_compositor(
        scene, "camera=curved bend.angle=30 bend.distance=20 bend.transition=8 bend.tint=true");
    g_autoptr(Image) picture = compositor_picture(compositor, &(Frame){64, 64});
    const uint8_t *near = rig_pixel(picture, 15, 32), *far = rig_pixel(picture, 32, 32);
    g_assert_true(near[1] > 0 && near[1] == near[2]);
    g_assert_cmpint(far[2], >, far[1] + 20);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pictures/ray-casting", test_frames_match_ray_casting);
    g_test_add_func("/pictures/no-bend", test_no_bend_is_the_pinhole);
    g_test_add_func("/pictures/no-cracks", test_no_cracks);
    g_test_add_func("/pictures/culling", test_culls_to_the_bent_frustum);
    g_test_add_func("/pictures/walls", test_walls_hide_nothing_that_shows);
    g_test_add_func("/pictures/tint", test_tints_only_what_is_displaced);
    return rig_run();
}
