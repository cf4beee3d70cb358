// All of a scene's grids in one 3D texture, and each vertex's place in it.
#pragma once

#include "shaders/context.h"
#include "shaders/shading/grids/mesh_light.h"

typedef struct GridTexture GridTexture;

// Adds two attributes to the context's geometry.
GridTexture *grid_texture_new(RenderContext *context, const MeshLight *light, GError **error);
// The uniforms of shading/grids/grids.glsl.
void grid_texture_set_uniforms(const GridTexture *texture, float exposure, GLuint program);
