// Reads glTF, GLB, OBJ, PLY, STL and COLLADA files.
#pragma once

#include "scenarios/scene/scene.h"

typedef struct {
    Scene *scene;         // the file's parts with Y up and its bounds set, but not yet framed
    GPtrArray *files;     // the paths that were read, the model's own first
    GPtrArray *omissions; // what the file has that is not shown, in words
    GArray *uncut;        // an int for each part: its triangles before holes were cut, or 0
} Model;

// `up` is the file's upward axis: x, y, z, one of these after a minus, or auto. A model that lies
// far from the origin is moved there before its positions are rounded, unless it is `in_place`.
Model *model_read(const char *path, const char *up, bool in_place, GError **error);
void model_free(Model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Model, model_free)

// A line for each model that this program has read and does not show in full.
char **model_notes(void);

// Moves `anchor` to the origin and scales about it. Only for a scene fresh from model_read.
void model_resize(Scene *scene, vec3s anchor, float scale);

// One opaque mesh of a scene from model_read. Its textures are packed into one picture.
Mesh *model_merge(const Scene *scene);
