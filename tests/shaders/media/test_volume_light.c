// Shadows and ambient occlusion in a volume, against rays that are marched through its samples.
#include "scenarios/volume/transfer.h"
#include "shaders/shading/basis.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/linear_light.h"
#include "tests/shaders/rig.h"

enum {
    SIDE = 64,
    PICTURE = 72,
    SKY_RAYS = 96
};

// Above a floor, a dense ball and a translucent one.
static Scene *floor_and_balls(void) {
    Volume *volume = volume_new((int[]){SIDE, SIDE, SIDE});
    for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
        int y = i / SIDE % SIDE, z = i / SIDE / SIDE;
        vec3s place = XYZ(i % SIDE, y, z);
        float inside = fmaxf(8 - place.y, 11 - glms_vec3_distance(place, XYZ(22, 26, 36)));
        float haze = 9 - glms_vec3_distance(place, XYZ(46, 30, 40));
        volume->samples[i] = fmaxf(glm_clamp_zo(0.5f + inside / 3), 0.2f * glm_clamp_zo(haze));
    }
    volume_measure(volume);
    volume->transfer = (Transfer){{{0, XYZ(1, 1, 1), 0},
                                   {0.2f, XYZ(1, 1, 1), 0.03f},
                                   {0.4f, XYZ(1, 1, 1), 0.03f},
                                   {0.6f, XYZ(1, 1, 1), 0.95f}},
                                  4};
    Scene *scene = scene_of_volume(volume);
    scene->start = viewpoint_orbiting(scene->centre, 150, 2.6f, -0.9f);
    return scene;
}

static float extinction_at(const Volume *volume, vec3s point) {
    vec3s place = glms_vec3_adds(point, (SIDE - 1) / 2.0f);
    if (glms_vec3_min(place) < 0 || glms_vec3_max(place) >= SIDE - 1)
        return 0;
    float value = 0;
    for (int corner = 0; corner < 8; corner++) {
        float weight = 1;
        int index = 0;
        for (int k = 2; k >= 0; k--) {
            int at = (int)place.raw[k] + (corner >> k & 1);
            weight *= 1 - fabsf(place.raw[k] - at);
            index = index * SIDE + at;
        }
        value += weight * volume->samples[index];
    }
    return -logf(1 - transfer_at(&volume->transfer, value).opacity) * 100 / SIDE;
}

static float transmittance(const Volume *volume, vec3s point, vec3s direction) {
    float depth = 0;
    for (; glms_vec3_max(glms_vec3_abs(point)) < SIDE / 2.0f && depth < 8;
         point = glms_vec3_add(point, direction))
        depth += extinction_at(volume, point);
    return expf(-depth);
}

static float sky_reach(const Volume *volume, vec3s point) {
    Basis up = basis_along(Y_AXIS);
    float sum = 0;
    for (int i = 0; i < SKY_RAYS; i++)
        sum +=
            transmittance(volume, point, basis_scatter(&up, (i + 0.5f) / SKY_RAYS, 0.618034f * i));
    return sum / SKY_RAYS;
}

static Image *picture_under(Scene *scene, const char *lights, const char *shading) {
    g_autofree char *assignments =
        g_strconcat(lights, " light.lamp=0 light.specular=0 ", shading, NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    return compositor_picture(compositor, &(Frame){PICTURE, PICTURE, scene->start});
}

// With one light, a point of the floor is darker than under phong by the share that is blocked.
static void compare(const char *lights, const char *shading, bool sky, double tolerance) {
    g_autoptr(Scene) scene = floor_and_balls();
    const Volume *volume = scene_volume(scene);
    g_autoptr(Image) open = picture_under(scene, lights, "shading=phong");
    g_autoptr(Image) shaded = picture_under(scene, lights, shading);
    g_autoptr(Settings) settings = rig_settings(lights);
    double error = 0, blocked = 0;
    int count = 0;
    for (int y = 0; y < PICTURE; y += 1 + sky)
        for (int x = 0; x < PICTURE; x += 1 + sky) {
            vec3s ray = rig_ray(scene, &(Frame){PICTURE, PICTURE, scene->start}, x, y),
                  eye = scene->start.position;
            vec3s point = glms_vec3_muladds(ray, (-23.5f - eye.y) / ray.y, eye);
            point.y += 2.1f; // where its matter ends
            if (fmaxf(fabsf(point.x), fabsf(point.z)) > 28 ||
                transmittance(volume, point, glms_vec3_negate(ray)) < 0.999f)
                continue;
            float truth = sky ? sky_reach(volume, point)
                              : transmittance(volume, point, lights_read(settings).key_direction);
            float shown = linear_light(rig_pixel(shaded, x, y)[1] / 255.0f) /
                          linear_light(rig_pixel(open, x, y)[1] / 255.0f);
            error += fabsf(shown - truth);
            blocked += 1 - truth;
            count++;
        }
    g_test_message("%d points: mean error %g, mean blocked %g", count, error / count,
                   blocked / count);
    g_assert_cmpint(count, >, 100);
    g_assert_cmpfloat(error / count, <, tolerance);
    g_assert_cmpfloat(blocked / count, >, 2.5 * tolerance);
}

static void test_shadows(void) {
    compare("light.sky=0 light.key=0.8", "shading=phong-shadows", false, 0.035);
    compare("light.sky=0 light.key=0.8 light.azimuth=-60 light.elevation=35",
            "shading=ambient-occlusion", false, 0.035);
}

static void test_ambient_occlusion(void) {
    compare("light.key=0 light.sky=0.8 light.sky_gradient=0", "shading=ambient-occlusion", true,
            0.035);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/volume-light/shadows", test_shadows);
    g_test_add_func("/volume-light/ambient-occlusion", test_ambient_occlusion);
    return rig_run();
}
