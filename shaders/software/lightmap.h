// A flat face at right angles to an axis of its grid sees only one slice of the baked light. The
// lightmap holds those slices, so that one bilinear look-up replaces a loop of trilinear ones.
#pragma once

#include "shaders/context.h"
#include "shaders/shading/grids/mesh_light.h"

typedef struct Lightmap Lightmap;

// The context's arena keeps it. `light` must last until the upload.
Lightmap *lightmap_new(RenderContext *context, const MeshLight *light);
// `triangles` count within the object's mesh, and `normal` is theirs in the world. Fails for a
// face that is aslant, that shares a vertex with an earlier one, or that finds no room.
bool lightmap_add(Lightmap *self, int object, Span triangles, vec3s normal);
// Ends the adding, and gives the context's geometry one more attribute.
void lightmap_upload(Lightmap *self);
void lightmap_set_uniforms(const Lightmap *self, GLuint program);
