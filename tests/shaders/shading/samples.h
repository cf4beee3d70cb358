// Sets of spheres, and bakes of them, for the tests of shading.
#pragma once

#include "shaders/media/particles/textures/particle_light.h"
#include "shaders/shading/linear_light.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

// Light of strength 1 from all sides, and nothing else.
#define EVEN_SKY " light.key=0 light.lamp=0 light.sky=1 light.sky_gradient=0 "
#define OCCLUSION " shading=ambient-occlusion "
#define BOUNCES " shading=diffuse-interreflection "

extern const char *const every_model[]; // as assignments; ends with NULL

#define SPHERES(...)                                                                               \
    particles_new(g_memdup2((vec4s[]){__VA_ARGS__}, sizeof((vec4s[]){__VA_ARGS__})),               \
                  G_N_ELEMENTS(((vec4s[]){__VA_ARGS__})))

// Of many sizes, some overlapping, in a cube of this side about the origin.
Particles *sample_cloud(int count, float side, uint64_t seed);

Tracing sample_tracing(const char *assignments);
Textures *sample_bake(const Particles *particles, const char *assignments);
bool same_textures(const Textures *first, const Textures *second);

// From the scene's start.
Image *sample_picture(Scene *scene, const char *assignments, int side);
// The green channel, in linear light.
float light_at(const Image *image, int x, int y);
