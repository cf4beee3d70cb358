// Luminance textures against analytic answers and the plain path tracer.
#include "harness/bench/baselines/plain_tracing.h"
#include "tests/shaders/shading/samples.h"

#include <omp.h>

typedef double Truth(vec3s normal); // NaN where there is no formula

// The greatest error of the first particle's texels, each against the truth's mean over it.
static double worst_error(const Textures *textures, Truth *truth, int least_texels) {
    int side = textures->header->resolution, compared = 0;
    float levels[MOST_TEXELS];
    textures_rebuild(textures, 0, levels);
    double worst = 0;
    for (int texel = 0; texel < side * side; texel++) {
        int column = texel % side, row = texel / side;
        double mean = 0;
        for (int y = 0; y < 6; y++)
            for (int x = 0; x < 6; x++) {
                double around = 2 * G_PI * (column + (x + 0.5) / 6) / side - G_PI;
                double down = G_PI * (row + (y + 0.5) / 6) / side;
                mean +=
                    truth(XYZ(sin(down) * cos(around), cos(down), sin(down) * sin(around))) / 36;
            }
        compared += !isnan(mean);
        worst =
            fmax(worst, fabs(textures->header->full_scale * pow(levels[texel] / 255, 2) - mean));
    }
    g_assert_cmpint(compared, >=, least_texels);
    return worst;
}

static double key_and_sloping_sky(vec3s normal) {
    vec3s key = XYZ(sqrt(0.75), 0.5, 0);
    return 0.6 * fmax(glms_vec3_dot(normal, key), 0) +
           0.4 * (1 + 0.1875 * normal.x + 0.25 * normal.y);
}

static void test_lone_sphere(void) {
    g_autoptr(Particles) lone = SPHERES({{3, -2, 7, 1.5}});
#define LIGHTS "light.key=0.6 light.sky=0.4 light.lamp=0 light.azimuth=90 light.elevation=30"
    g_autoptr(Textures) occluded = sample_bake(lone, OCCLUSION LIGHTS);
    g_autoptr(Textures) bounced = sample_bake(lone, BOUNCES LIGHTS);
    g_assert_cmpint(occluded->header->resolution, ==, 16);
    g_assert_cmpfloat(worst_error(occluded, key_and_sloping_sky, 256), <, 0.015);
    g_assert_cmpfloat(worst_error(bounced, key_and_sloping_sky, 256), <, 0.015);
}

// A sphere wholly above the horizon hides (radius / distance)^2 times the cosine of the sky.
static double beside_another(vec3s normal) {
    const double radius = 1.5;
    vec3s way = glms_vec3_sub(XYZ(2, 1, -2), normal);
    double height = glms_vec3_dot(way, normal), distance = glms_vec3_norm(way);
    return height > radius    ? 1 - radius * radius * height / pow(distance, 3)
           : height < -radius ? 1
                              : NAN;
}

static void test_sphere_beside_another(void) {
    g_autoptr(Particles) pair = SPHERES({{0, 0, 0, 1}}, {{2, 1, -2, 1.5}});
    g_autoptr(Textures) textures = sample_bake(pair, OCCLUSION EVEN_SKY "bake.samples=1000");
    g_assert_cmpfloat(worst_error(textures, beside_another, 90), <, 0.015);
}

static double over_black_plane(vec3s normal) {
    return (1 + normal.y) / 2;
}

static double over_grey_plane(vec3s normal) {
    return (1 + normal.y) / 2 + 0.5 * (1 - normal.y) / 2;
}

// The plane is a vast sphere.
static void test_sphere_over_plane(void) {
    g_autoptr(Particles) pair = SPHERES({{0, 4, 0, 1}}, {{0, -200000, 0, 200000}});
    g_autoptr(Textures) occluded = sample_bake(pair, OCCLUSION EVEN_SKY "bake.samples=400");
    g_assert_cmpfloat(worst_error(occluded, over_black_plane, 256), <, 0.025);
    g_autoptr(Textures) bounced =
        sample_bake(pair, BOUNCES EVEN_SKY "bake.samples=400 bake.reflectance=0.5");
    g_assert_cmpfloat(worst_error(bounced, over_grey_plane, 256), <, 0.02);
}

// White spheres under an even sky lose no light, so each point is as bright as the sky.
static void test_white_furnace(void) {
    g_autoptr(Particles) heap = SPHERES({{0, 0, 0, 1}}, {{2, 0, 0, 1}}, {{1, 1.2, 0, 0.9}},
                                        {{1, 0, 1.5, 0.8}}, {{0.5, -1.5, -0.5, 0.7}});
    g_autoptr(Textures) white =
        sample_bake(heap, BOUNCES EVEN_SKY "bake.reflectance=1 bake.bounces=24");
    g_autoptr(Textures) occluded = sample_bake(heap, OCCLUSION EVEN_SKY);
    int dimmed = 0, dimmed_by_occlusion = 0;
    for (size_t i = 0; i < heap->count * textures_texels(white); i++) {
        dimmed += white->tiles[i] && white->tiles[i] < 250; // 0 is deep inside another sphere
        dimmed_by_occlusion += occluded->tiles[i] < 250;
    }
    g_assert_cmpint(dimmed, ==, 0);
    g_assert_cmpint(dimmed_by_occlusion, >, 500);
}

static void test_agrees_with_plain_tracer(void) {
    const char *const conditions[] = {OCCLUSION "bake.resolution=6 bake.samples=300",
                                      BOUNCES "bake.samples=150"};
    for (size_t c = 0; c < G_N_ELEMENTS(conditions); c++) {
        g_autoptr(Particles) cloud = sample_cloud(60, 5, c);
        Tracing tracing = sample_tracing(conditions[c]);
        g_autoptr(Textures) textures = sample_bake(cloud, conditions[c]);
        const int stride = 11;
        g_autoptr(PlainTracer) tracer = plain_tracer_new(cloud, 1, NULL);
        g_autofree float *plain = plain_tracer_run(tracer, &tracing, stride, 1);
        double bias = 0, square = 0, count = 0;
        for (int particle = 0; particle < cloud->count; particle += stride) {
            float levels[MOST_TEXELS];
            textures_rebuild(textures, particle, levels);
            for (size_t i = 0; i < textures_texels(textures); i++) {
                double error = recipe_decode(&tracing.recipe, levels[i]) -
                               plain[particle / stride * textures_texels(textures) + i];
                if (isnan(error))
                    continue;
                bias += error;
                square += error * error;
                count++;
            }
        }
        g_test_message("bias %.4f, error %.4f", bias / count, sqrt(square / count));
        g_assert_cmpfloat(count, >, 200);
        g_assert_cmpfloat(fabs(bias / count), <, 0.004);
        g_assert_cmpfloat(sqrt(square / count), <, 0.025);
    }
}

static void test_same_bits_everywhere(void) {
    g_autoptr(Particles) cloud = sample_cloud(270, 9, 3);
    Tracing tracing = sample_tracing(BOUNCES "bake.samples=2 bake.bounces=1 bake.resolution=18");
    int usual = omp_get_max_threads();
    omp_set_num_threads(3);
    g_autoptr(Textures) first = trace_textures(cloud, &tracing, kernels_supported(0), NULL, NULL);
    omp_set_num_threads(1);
    for (int i = 0; kernels_supported(i); i++) {
        g_autoptr(Textures) other =
            trace_textures(cloud, &tracing, kernels_supported(i), NULL, NULL);
        g_test_message("%s", kernels_supported(i)->name);
        g_assert_true(same_textures(first, other));
    }
    omp_set_num_threads(usual);
}

static void test_black_textures_go(void) {
    g_autoptr(Particles) nested = SPHERES({{0.2, 0, 0, 0.5}}, {{0, 0, 0, 2}}, {{0, -1, 0, 0.5}},
                                          {{9, 0, 0, 1}}, {{9, 0, 0, 1}});
    g_autoptr(Textures) textures = sample_bake(nested, BOUNCES "bake.samples=9");
    const int32_t slots[] = {BLACK_SLOT, 0, BLACK_SLOT, 1, 2};
    g_assert_cmpmem(textures->slots, sizeof slots, slots, sizeof slots);
    g_assert_cmpint(textures->header->tiles, ==, 3);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tracing/lone-sphere", test_lone_sphere);
    g_test_add_func("/tracing/sphere-beside-another", test_sphere_beside_another);
    g_test_add_func("/tracing/sphere-over-plane", test_sphere_over_plane);
    g_test_add_func("/tracing/white-furnace", test_white_furnace);
    g_test_add_func("/tracing/agrees-with-plain-tracer", test_agrees_with_plain_tracer);
    g_test_add_func("/tracing/same-bits-everywhere", test_same_bits_everywhere);
    g_test_add_func("/tracing/black-textures-go", test_black_textures_go);
    return rig_run();
}
