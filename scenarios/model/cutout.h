// Cuts the clear parts out of a mesh. As geometry, a hole is one for every technique, shadow, bake
// and click, and none of them needs to know of alpha.
#pragma once

#include "scenarios/model/model_mesh.h"

// Which texels of a picture have at least some alpha.
typedef struct AlphaMask AlphaMask;

// `threshold` is from 0 to 1. The picture must outlive it.
AlphaMask *alpha_mask_new(const Image *picture, Sampler sampler, float threshold);
void alpha_mask_free(AlphaMask *mask);

// Follows the edge from texel to texel, or in longer steps if that takes more than `budget`
// triangles. Gives the step.
int cutout_by_texture(ModelMesh *mesh, const AlphaMask *mask, int64_t budget);
void cutout_by_vertices(ModelMesh *mesh, float threshold);
