#include "scenarios/volume/transfer.h"
#include "tests/scenarios/landscapes.h"

#include <math.h>

enum {
    SIDE = 96
};

static const char *const CAMERAS[] = {"camera=pinhole", "camera=piecewise bend.angle=30",
                                      "camera=curved bend.angle=-35 bend.direction=30",
                                      "camera=curved bend.angle=30 bend.viewpoints=4"};

// Black matter on white, so that a pixel is the share of light that gets through.
static Scene *dark_scene(Volume *volume, Transfer transfer) {
    volume_measure(volume);
    volume->transfer = transfer;
    Scene *scene = scene_of_volume(volume);
    scene->background = XYZ(1, 1, 1);
    return scene;
}

static Image *photograph(Scene *scene, Viewpoint viewpoint, const char *assignments) {
    g_autoptr(Compositor) compositor =
        rig_compositor(scene, rig_settings("light.specular=0 %s", assignments));
    return compositor_picture(compositor, &(Frame){SIDE, SIDE, viewpoint});
}

static double passed(const Image *image, int x, int y) {
    return image->pixels[(size_t)4 * (y * image->width + x)] / 255.0;
}

// Beer and Lambert's law, whatever the step and the spacing, and through each face.
static void test_fog(void) {
    Volume *volume = volume_new((int[]){10, 40, 20});
    volume->samples[0] = 1;
    volume->axes[2].z = 5;
    g_autoptr(Scene) scene =
        dark_scene(volume, (Transfer){{{0, ORIGIN, 0.02f}, {1, ORIGIN, 0.02f}}, 2});
    for (int quarter = 0; quarter < 4; quarter++) {
        Viewpoint viewpoint = viewpoint_orbiting(ORIGIN, 150, quarter * GLM_PI_2f, 0);
        g_autoptr(Image) image =
            photograph(scene, viewpoint, quarter < 2 ? "volume.step=0.5" : "volume.step=3");
        g_assert_cmpfloat_with_epsilon(passed(image, SIDE / 2, SIDE / 2),
                                       pow(0.98, quarter % 2 ? 10 : 100), 0.015);
        g_assert_cmpfloat(passed(image, 0, 0), ==, 1);
    }
}

// Opaque balls in empty space, of which the rays leap over most.
static Scene *balls_scene(const vec3s *centres, int count, float radius) {
    const int size[] = {48, 41, 44};
    Volume *volume = volume_new(size);
    float *sample = volume->samples;
    for (int z = 0; z < size[2]; z++)
        for (int y = 0; y < size[1]; y++)
            for (int x = 0; x < size[0]; x++, sample++)
                for (int i = 0; i < count; i++) {
                    vec3s point = XYZ(x - 23.5f, y - 20, z - 21.5f);
                    *sample = fmaxf(*sample, radius + 2 - glms_vec3_distance(point, centres[i]));
                }
    return dark_scene(volume, (Transfer){{{1.9f, ORIGIN, 0}, {2.1f, ORIGIN, 1}}, 2});
}

// Matter shows where the camera's own projection, in C, puts it.
static void test_along_the_rays(void) {
    const vec3s centres[] = {XYZ(14, 12, -14), XYZ(-15, -12, -10), XYZ(-8, 9, 15), XYZ(10, -11, 2)};
    g_autoptr(Scene) scene = balls_scene(centres, G_N_ELEMENTS(centres), 2.5f);
    Frame frame = {SIDE, SIDE, viewpoint_orbiting(ORIGIN, 125, 0.1f, 0)};
    for (size_t camera = 0; camera < G_N_ELEMENTS(CAMERAS); camera++) {
        g_autoptr(Compositor) compositor =
            rig_compositor(scene, rig_settings("light.specular=0 %s", CAMERAS[camera]));
        g_autoptr(Image) image = compositor_picture(compositor, &frame);
        for (size_t i = 0; i < G_N_ELEMENTS(centres); i++) {
            vec2s pixel, sum = {0};
            g_assert_true(compositor_project(compositor, &frame, centres[i], &pixel));
            double weight = 0;
            for (int y = MAX((int)pixel.y - 5, 0); y <= MIN((int)pixel.y + 5, SIDE - 1); y++)
                for (int x = MAX((int)pixel.x - 5, 0); x <= MIN((int)pixel.x + 5, SIDE - 1); x++) {
                    weight += 1 - passed(image, x, y);
                    sum = glms_vec2_add(
                        sum, glms_vec2_scale(XY(x + 0.5f, y + 0.5f), 1 - passed(image, x, y)));
                }
            g_assert_cmpfloat(weight, >, 12);
            g_assert_cmpfloat(glms_vec2_distance(glms_vec2_divs(sum, weight), pixel), <, 0.6);
        }
    }
}

// No leap passes over the ball, from any side.
static void test_outline(void) {
    const vec3s centre = XYZ(6, -5, 4);
    const float radius = 12;
    g_autoptr(Scene) scene = balls_scene(&centre, 1, radius);
    Random random = {5};
    for (int round = 0; round < 6; round++) {
        float yaw = random_between(&random, -G_PI, G_PI),
              pitch = random_between(&random, -1.5, 1.5);
        g_autoptr(Image) image = photograph(scene, viewpoint_orbiting(centre, 70, yaw, pitch), "");
        double outline =
            SIDE / 2.0 * tan(asin(radius / 70.0)) / tan(scene->optics.field_of_view / 2.0);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++) {
                double beyond = hypot(x + 0.5 - SIDE / 2.0, y + 0.5 - SIDE / 2.0) - outline;
                g_assert_true(fabs(beyond) < 1 || passed(image, x, y) == (beyond > 0));
            }
    }
}

static void test_transfer(void) {
    const char *engine = "scenario=volume volume.size=64";
    g_autoptr(Scene) chosen = rig_scene(rig_settings("%s", engine));
    const Volume *volume = scene_volume(chosen);
    g_assert_cmpint(volume->size[2], ==, 28);
    g_assert_cmpfloat(transfer_at(&volume->transfer, 0).opacity, ==, 0);
    g_assert_cmpfloat(transfer_at(&volume->transfer, 140).opacity, ==, 0); // inside the casting
    g_assert_cmpfloat(transfer_at(&volume->transfer, 255).opacity, ==, 1);
    g_autoptr(Scene) given =
        rig_scene(rig_settings("%s volume.transfer=20%%:#ff0000:0,151:0000ff:0.5", engine));
    Stop middle = transfer_at(&scene_volume(given)->transfer, 101);
    g_assert_cmpfloat_with_epsilon(middle.opacity, 0.25, 1e-4);
    g_assert_cmpfloat_with_epsilon(middle.colour.z, 0.5, 1e-4);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"volume.transfer=1:ffffff:1", "2 to 32 stops"},
        {"volume.transfer=1:white:0,2:ffffff:1", "\"1:white:0\" in volume.transfer is no stop"},
        {"volume.transfer=1:ffffff:0,2:ffffff:7", "is no stop"},
        {"volume.transfer=2:ffffff:0,1:ffffff:1", "rising value"},
        {"volume.transfer=300:ffffff:0,400:ffffff:1", "hides every sample"},
        {"shading=diffuse-interreflection", "phong"},
        {"occlusion=dynamic-transparency", "Set occlusion to none"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_refuses(NULL, rig_settings("scenario=volume volume.size=32 %s", cases[i][0]),
                    cases[i][1]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/volume/fog", test_fog);
    g_test_add_func("/volume/along-the-rays", test_along_the_rays);
    g_test_add_func("/volume/outline", test_outline);
    g_test_add_func("/volume/transfer", test_transfer);
    g_test_add_func("/volume/refusals", test_refusals);
    return rig_run();
}
