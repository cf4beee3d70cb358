#include "shaders/shading/lighting.h"

#include "shaders/scene_renderer.h"
#include "shaders/shading/grids/grid_texture.h"
#include "shaders/shading/grids/mesh_light.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/shadow_map.h"

typedef struct {
    Lights lights;
    ShadowMap *shadows; // these two only if the model needs them and there are meshes
    GridTexture *grids;
} Lighting;

bool lighting_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    return shading_transport(settings) < TRANSPORT_OCCLUSION ||
           mesh_light_check(settings, scene, error);
}

static bool load(Lighting *lighting, SceneRenderer *stage, const Settings *settings,
                 GError **error) {
    Transport transport = stage->scene->object_count ? stage->shading->transport : TRANSPORT_LOCAL;
    if (transport >= TRANSPORT_OCCLUSION) {
        lighting->grids = grid_texture_new(stage, settings, error);
        if (!lighting->grids)
            return false;
    }
    if (transport < TRANSPORT_SHADOWS)
        return true;
    lighting->shadows = shadow_map_new(stage, settings, lighting->lights.key_direction, error);
    return lighting->shadows != NULL;
}

void *lighting_create(SceneRenderer *stage, const Settings *settings, GError **error) {
    Lighting *lighting = g_new(Lighting, 1);
    *lighting = (Lighting){lights_read(settings)};
    if (!load(lighting, stage, settings, error))
        g_clear_pointer(&lighting, lighting_destroy);
    return lighting;
}

void lighting_destroy(void *state) {
    Lighting *lighting = state;
    g_clear_pointer(&lighting->shadows, shadow_map_free);
    g_clear_pointer(&lighting->grids, grid_texture_free);
    g_free(lighting);
}

void lighting_prepare(void *state, SceneRenderer *stage) {
    Lighting *lighting = state;
    if (lighting->shadows)
        shadow_map_update(lighting->shadows, stage);
}

void lighting_set_uniforms(const void *state, const SceneRenderer *stage, GLuint program) {
    const Lighting *lighting = state;
    lights_set_uniforms(&lighting->lights, stage, program);
    if (lighting->shadows)
        shadow_map_set_uniforms(lighting->shadows, program);
    if (lighting->grids)
        grid_texture_set_uniforms(lighting->grids, lighting->lights.exposure, program);
}
