// What is left to Assimp: COLLADA, glTF 1, and meshes that Draco has compressed.
#pragma once

#include "scenarios/model/source.h"

#include <assimp/scene.h>

// Takes `bytes` for the source's own file. `shift` is added to every position.
bool assimp_read(Source *source, GBytes *bytes, const double shift[3], GError **error);

// A whole GLB file's scene as it is stored, which the source keeps.
const struct aiScene *assimp_decode_glb(Source *source, const GString *file, GError **error);
