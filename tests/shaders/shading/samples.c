#include "tests/shaders/shading/samples.h"

const char *const every_model[] = {"shading=phong", "shading=phong-shadows", OCCLUSION, BOUNCES,
                                   NULL};

Particles *sample_cloud(int count, float side, uint64_t seed) {
    Random random = random_stream(seed, "cloud");
    vec3s corner = glms_vec3_fill(side / 2);
    vec4s *spheres = g_new(vec4s, count);
    for (int i = 0; i < count; i++) {
        vec3s centre = random_point(&random, (Box){glms_vec3_negate(corner), corner});
        spheres[i] = glms_vec4(centre, random_between(&random, 0.2, i % 10 ? 0.7 : 1.5));
    }
    return particles_new(spheres, count);
}

Tracing sample_tracing(const char *assignments) {
    g_autoptr(Settings) settings = rig_settings(assignments);
    return tracing_read(settings);
}

Textures *sample_bake(const Particles *particles, const char *assignments) {
    Tracing tracing = sample_tracing(assignments);
    g_autoptr(GError) error = NULL;
    Textures *textures = trace_textures(particles, &tracing, kernels_supported(0), NULL, &error);
    g_assert_no_error(error);
    return textures;
}

bool same_textures(const Textures *first, const Textures *second) {
    return g_bytes_equal(first->payload, second->payload);
}

Image *sample_picture(Scene *scene, const char *assignments, int side) {
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    return compositor_picture(compositor, &(Frame){side, side, scene->start});
}

float light_at(const Image *image, int x, int y) {
    return linear_light(rig_pixel(image, x, y)[1] / 255.0f);
}
