// The spheres of scenario `particles`, which a scene carries as the attachment "particles".
#pragma once

#include "scenarios/scene/scene.h"

enum {
    MOST_PARTICLES = 16000000 // in one time step
};

// One time step. Counted by reference and never changed once filled, so threads can share it.
typedef struct {
    int count;
    vec4s *spheres;        // the centre in world units, then the radius, which is above 0
    uint8_t (*colours)[4]; // sRGB; the fourth byte is padding
    Box bounds;            // around the whole spheres
} Particles;

// White particles. Takes over the array, which g_free must be able to free.
Particles *particles_new(vec4s *spheres, int count);
Particles *particles_ref(Particles *particles);
void particles_unref(Particles *particles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Particles, particles_unref)

// SHA-256 in hexadecimal of the centres and radii, on which alone illumination depends.
char *particles_hash(const Particles *particles);

// Time steps count from 0. Users know them as frames.
typedef struct {
    int step_count;    // in the source
    int first;         // the step that the scene starts with
    int shown_count;   // how many it plays from there on; 1 for a still
    Particles **shown; // those steps, in memory
    int current;       // the place in `shown` that scene_set_time chose
    double rate;       // steps a second
    bool loops;

    // Where the other steps come from; all NULL if there are none.
    Particles *(*load)(void *source, int step, GError **error);
    void *source;
    GDestroyNotify release;
} ParticleSeries;

ParticleSeries *scene_particles(const Scene *scene); // or NULL

// A new reference to any step. Its spheres do not depend on which others are shown or loaded. One
// that is not shown is white, and a step may be empty. For one thread at a time.
Particles *particle_series_load(const ParticleSeries *series, int step, GError **error);

// A scene that frames the shown steps and plays them. It takes over what the series points to.
Scene *particle_scene_playing(ParticleSeries series);
// The same for a single step, with a new reference to it.
Scene *particle_scene(Particles *particles);
