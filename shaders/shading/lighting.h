// The hooks of all four models, which differ only in their transport and their shaders.
#pragma once

#include "shaders/shading/grids/mesh_light.h"
#include "shaders/shading/shading.h"
#include "shaders/shading/shadow_map.h"

bool lighting_check_scene(const Settings *settings, const Scene *scene, GError **error);
void *lighting_create(RenderContext *context, const Settings *settings, GError **error);
void lighting_update(void *state, RenderContext *context, const Settings *settings);
void lighting_prepare(void *state, const RenderContext *context);
void lighting_set_uniforms(const void *state, const RenderContext *context, GLuint program);

ShadowMap *lighting_shadow_map(const void *state); // or NULL
vec3s lighting_key_direction(const void *state);
// The meshes' baked light, until the first frame is prepared; or NULL.
const MeshLight *lighting_bake(const void *state);

#define LIGHTING_MODEL(model_name, model_settings, model_transport, files)                         \
    {                                                                                              \
        .technique = {.name = (model_name),                                                        \
                      .settings = (model_settings),                                                \
                      .create = lighting_create,                                                   \
                      .update = lighting_update,                                                   \
                      .still = true,                                                               \
                      .check_scene = lighting_check_scene,                                         \
                      .capabilities = (model_transport) < TRANSPORT_BOUNCES ? LIGHTS_VOLUMES : 0}, \
        .transport = (model_transport), .glsl = "shading/lights.glsl " files,                      \
        .macros = (model_transport) > TRANSPORT_LOCAL ? shadow_map_macros : NULL,                  \
        .prepare = lighting_prepare, .set_uniforms = lighting_set_uniforms,                        \
    }
