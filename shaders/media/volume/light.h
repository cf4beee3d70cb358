// How much of the key light and of the sky reaches each part of a volume, as textures over its
// block. Light is only absorbed: nothing scatters.
#pragma once

#include "scenarios/volume/block.h"
#include "shaders/gl/program.h"

// Cells that divide the block evenly, the first axis fastest.
typedef struct {
    int size[3];
    float *values; // the extinction for each unit of the world
} ExtinctionGrid;

// The mean of `at` over each cell's samples, with up to `most` cells a side.
ExtinctionGrid extinction_grid_new(Arena *arena, const int size[3], int most,
                                   float (*at)(const void *data, const int place[3]),
                                   const void *data);

// Fills the texture with the transmittance towards a unit direction.
void volume_light_key(GLuint texture, const ExtinctionGrid *grid, mat4s to_block, vec3s direction);
// Fills it with the means, over all directions, of the transmittance times the direction, and of
// the transmittance. Those are the first two bands of its spherical harmonics.
void volume_light_sky(GLuint texture, const ExtinctionGrid *grid, mat4s to_block);
