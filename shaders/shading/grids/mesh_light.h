// The baked light of a scene's meshes, from the store. Needs no OpenGL.
#pragma once

#include "shaders/shading/grids/tracer.h"

typedef struct {
    Grids *grids;
    GridTexel *texels;
    float full_scale;
    size_t stored_size;
} MeshLight;

// Refuses too many rays, and moving objects unless the settings leave them out.
bool mesh_light_check(const Settings *settings, const Scene *scene, GError **error);
MeshLight *mesh_light_obtain(BakeStore *store, const Scene *scene, const Settings *settings,
                             GError **error);
void mesh_light_free(MeshLight *light);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MeshLight, mesh_light_free)

// The texels of a stored payload, or NULL if there are not exactly `count`.
GridTexel *mesh_light_unpack(GBytes *payload, int count);
