// Reads glTF, GLB, OBJ, PLY, STL and COLLADA files.
#pragma once

#include "scenarios/scene/scene.h"

// A scene of the file's parts with Y up and its bounds set, but not yet framed. Nothing else holds
// its meshes. `up` is the file's upward axis: x, y, z, one of these after a minus, or auto. The
// paths that were read are added to `files`, unless that is NULL.
Scene *model_read(const char *path, const char *up, GPtrArray *files, GError **error);

// Moves `anchor` to the origin and scales about it. Only for a scene fresh from model_read.
void model_resize(Scene *scene, vec3s anchor, float scale);

// One opaque mesh of a scene from model_read. Its textures are packed into one picture.
Mesh *model_merge(const Scene *scene);
