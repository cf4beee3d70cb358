// The key light's shadows on meshes: the scene's depth as that light sees it.
#pragma once

#include "shaders/context.h"

typedef struct ShadowMap ShadowMap;

extern const Setting shadow_settings[];

ShadowMap *shadow_map_new(RenderContext *context, const Settings *settings, vec3s towards_light,
                          GError **error);
void shadow_map_aim(ShadowMap *map, const Scene *scene, vec3s towards_light);

// Draws it the first time. After that, it draws moving objects again where they have moved, if
// their shadows may fall into the planned frame.
void shadow_map_update(ShadowMap *map, const RenderContext *context);
// The macros and the uniforms of shading/shadow_map.glsl.
const char *shadow_map_macros(const Scene *scene);
void shadow_map_set_uniforms(const ShadowMap *map, GLuint program);

// The map of the still objects, and how shading/shadow_map.glsl looks a point up in it.
typedef struct {
    float *depths; // by rows; the caller frees them
    int side;
    mat4s placement; // from the world to texels, and to depths
    float lift;      // along the normal, in world units
    float reach;     // of the filter along each axis, to the centres of texels
    bool complete;   // no object moves
} ShadowTexels;

// Draws them if it has to. Reading back is slow on a graphics card.
ShadowTexels shadow_map_read_still(ShadowMap *map, const RenderContext *context);
