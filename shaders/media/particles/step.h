// One time step, ready to draw: its tree here, and its spheres and their light on the card.
#pragma once

#include "shaders/context.h"
#include "shaders/media/particles/atlas.h"
#include "shaders/media/particles/tree.h"

typedef struct {
    SphereTree *tree; // NULL if there are no particles
    GLuint records;
    GLuint programs[2]; // for a picture, and for a surface pass
    int stride;         // of the records, in texels
    TileAtlas tiles, bases;
    float full_scale;
    int groups; // of four bases
    // A weight times `steps`, plus `lows`, multiplies a basis as the filter gives it.
    float lows[MOST_BASES], steps[MOST_BASES];
} ParticleStep;

// `bending_glsl` is a bending camera's `glsl`, or NULL for straight rays. `textures` is NULL for a
// model that is not baked. The step starts as {0}.
bool particle_step_load(ParticleStep *step, const RenderContext *context, const char *bending_glsl,
                        const Particles *particles, const Textures *textures, GError **error);
// Texture units from `unit` up are free.
void particle_step_set_uniforms(const ParticleStep *step, GLuint program, float exposure, int unit);
