#include "shaders/shading/lighting.h"

#include "shaders/shading/grids/grid_texture.h"
#include "shaders/shading/grids/mesh_light.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/shadow_map.h"

typedef struct {
    Lights lights;
    ShadowMap *shadows; // these two only if the model needs them and there are meshes
    GridTexture *grids;
    MeshLight *bake; // until the first frame
} Lighting;

static void release_bake(void *state) {
    g_clear_pointer(&((Lighting *)state)->bake, mesh_light_free);
}

bool lighting_check_scene(const Settings *settings, const Scene *scene, GError **error) {
    return shading_transport(settings) < TRANSPORT_OCCLUSION ||
           mesh_light_check(settings, scene, error);
}

void *lighting_create(RenderContext *context, const Settings *settings, GError **error) {
    Lighting *lighting = arena_array(context->arena, Lighting, 1);
    arena_keep(context->arena, lighting, release_bake);
    lighting->lights = lights_read(settings);
    Transport transport =
        context->scene->object_count ? context->shading->transport : TRANSPORT_LOCAL;
    if (transport < TRANSPORT_SHADOWS)
        return lighting;
    if (transport >= TRANSPORT_OCCLUSION) {
        lighting->bake = mesh_light_obtain(&(BakeStore){0}, context->scene, settings, error);
        lighting->grids = lighting->bake ? grid_texture_new(context, lighting->bake, error) : NULL;
        if (!lighting->grids)
            return NULL;
    }
    lighting->shadows = shadow_map_new(context, settings, lighting->lights.key_direction, error);
    return lighting->shadows ? lighting : NULL;
}

void lighting_update(void *state, RenderContext *context, const Settings *settings) {
    Lighting *lighting = state;
    vec3s before = lighting->lights.key_direction;
    lighting->lights = lights_read(settings);
    if (lighting->shadows && !glms_vec3_eqv(before, lighting->lights.key_direction))
        shadow_map_aim(lighting->shadows, context->scene, lighting->lights.key_direction);
}

void lighting_prepare(void *state, const RenderContext *context) {
    Lighting *lighting = state;
    release_bake(lighting);
    if (lighting->shadows)
        shadow_map_update(lighting->shadows, context);
}

void lighting_set_uniforms(const void *state, const RenderContext *context, GLuint program) {
    const Lighting *lighting = state;
    lights_set_uniforms(&lighting->lights, context, program);
    if (lighting->shadows)
        shadow_map_set_uniforms(lighting->shadows, program);
    if (lighting->grids)
        grid_texture_set_uniforms(lighting->grids, lighting->lights.exposure, program);
}

ShadowMap *lighting_shadow_map(const void *state) {
    return ((const Lighting *)state)->shadows;
}

vec3s lighting_key_direction(const void *state) {
    return ((const Lighting *)state)->lights.key_direction;
}

const MeshLight *lighting_bake(const void *state) {
    return ((const Lighting *)state)->bake;
}
