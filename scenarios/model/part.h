// One of Assimp's meshes, with its material, as one of ours.
#pragma once

#include "scenarios/model/source.h"
#include "scenarios/scene/scene.h"

// Adds an object, still without a name or a kind, with the placement baked into its vertices,
// since files may shear and mirror. A mesh of only points and lines adds nothing.
bool part_add(Scene *scene, Source *source, const struct aiMesh *mesh, mat4s placement,
              GError **error);
