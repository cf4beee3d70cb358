// Walls, floors and streets fill most of a frame, and need only a part of what the general shader
// does for shadows and baked light. A software driver runs both arms of any branch, so it is spared
// the rest by drawing them with programs of their own: one for faces that the key light can reach,
// and one for those that are turned away from it. The picture is the same to within rounding.
#pragma once

#include "shaders/context.h"
#include "shaders/shading/grids/mesh_light.h"

typedef struct FlatFaces FlatFaces;

// For a rigid camera, and a shading model with a shadow map. `light` is its bake, or NULL. The
// context's arena keeps the result.
FlatFaces *flat_faces_new(RenderContext *context, const MeshLight *light, GError **error);
void flat_faces_aim(FlatFaces *faces, vec3s towards_light);
// What software/flat_face.glsl needs beyond the shading model's uniforms.
void flat_faces_set_uniforms(const FlatFaces *faces, GLuint program);

// As draw_batch_add to the context's batch, in its shaded and opaque pass. Gives false, and adds
// nothing, if the object would not gain by it or the context has no flat faces.
bool flat_faces_add(RenderContext *context, int object);
// Draws what is queued, also in the context's batch.
void flat_faces_flush(RenderContext *context);
