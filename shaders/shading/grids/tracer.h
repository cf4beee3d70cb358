// Fills the grids with all light but the key's direct part, which the shadow map keeps sharp.
#pragma once

#include "shaders/shading/baking/recipe.h"
#include "shaders/shading/baking/store.h"
#include "shaders/shading/grids/grids.h"

// Red, green and blue as the recipe encodes them, and 255 if the texel is filled; else all 0.
typedef struct {
    uint8_t bytes[4];
} GridTexel;

typedef struct {
    const Scene *scene;
    Grids *grids;
    Recipe recipe;
    int cells;
    float range; // within which surfaces occlude; 0 for any distance
} MeshBake;

// The colour that an object passes on, in sRGB, before that of its vertices and its texture.
vec3s bounce_colour(const Scene *scene, int object);

// The result does not depend on the number of threads.
GridTexel *trace_grids(const MeshBake *bake, Job *job, GError **error);
