#include "scenarios/particles/particles.h"

#include <string.h>

Particles *particles_new(vec4s *spheres, int count) {
    Particles *particles = g_atomic_rc_box_new0(Particles);
    size_t colour_bytes = sizeof *particles->colours * MAX(count, 1);
    *particles = (Particles){count, spheres, g_malloc(colour_bytes), box_empty()};
    memset(particles->colours, 255, colour_bytes);
    Box *bounds = &particles->bounds;
    for (int i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            float centre = spheres[i].raw[axis];
            bounds->low.raw[axis] = MIN(bounds->low.raw[axis], centre - spheres[i].w);
            bounds->high.raw[axis] = MAX(bounds->high.raw[axis], centre + spheres[i].w);
        }
    return particles;
}

Particles *particles_ref(Particles *particles) {
    return g_atomic_rc_box_acquire(particles);
}

static void clear_particles(void *data) {
    Particles *particles = data;
    g_free(particles->spheres);
    g_free(particles->colours);
}

void particles_unref(Particles *particles) {
    g_atomic_rc_box_release_full(particles, clear_particles);
}

char *particles_hash(const Particles *particles) {
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)particles->spheres,
                                       sizeof *particles->spheres * particles->count);
}

ParticleSeries *scene_particles(const Scene *scene) {
    return scene_attachment(scene, "particles");
}

Particles *particle_series_load(const ParticleSeries *series, int step, GError **error) {
    if (step >= series->first && step < series->first + series->shown_count)
        return particles_ref(series->shown[step - series->first]);
    if (step >= 0 && step < series->step_count)
        return series->load(series->source, step, error);
    fail_input(error, NOWHERE, "there is no frame %d. Use one from 0 to %d.", step,
               series->step_count - 1);
    return NULL;
}

static void free_series(void *data) {
    ParticleSeries *series = data;
    for (int i = 0; i < series->shown_count; i++)
        particles_unref(series->shown[i]);
    g_free(series->shown);
    if (series->release)
        series->release(series->source);
    g_free(series);
}

static void play(Scene *scene, double seconds) {
    ParticleSeries *series = scene_particles(scene);
    // The nudge keeps a time such as 3 / 10.0 on the step that it names.
    int64_t passed = (int64_t)CLAMP(seconds * series->rate + 1e-9, 0, 1e15);
    series->current =
        (int)(series->loops ? passed % series->shown_count : MIN(passed, series->shown_count - 1));
}

Scene *particle_scene_playing(ParticleSeries series) {
    Scene *scene = scene_new();
    Box bounds = box_empty();
    for (int i = 0; i < series.shown_count; i++)
        bounds = box_union(bounds, series.shown[i]->bounds);
    scene_frame(scene, bounds, 24, 26);
    // Dark, so that white spheres stand out.
    scene->background = XYZ(0.16f, 0.18f, 0.21f);
    scene->animate = series.shown_count > 1 ? play : NULL;
    scene_attach(scene, "particles", g_memdup2(&series, sizeof series), free_series);
    return scene;
}

Scene *particle_scene(Particles *particles) {
    Particles **shown = g_new(Particles *, 1);
    *shown = particles_ref(particles);
    return particle_scene_playing((ParticleSeries){1, 0, 1, shown});
}
