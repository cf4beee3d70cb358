// KHR_draco_mesh_compression. Draco's library has no C interface, so Assimp decodes it.
#pragma once

#include "scenarios/model/formats/gltf/document.h"

typedef enum {
    GLTF_POSITIONS,
    GLTF_NORMALS,
    GLTF_UVS,
    GLTF_COLOURS,
    GLTF_INDICES,
    GLTF_ARRAYS
} GltfArray;

// Fills the arrays that are compressed, whose attributes have these names. False if the primitive
// needs no decoding.
bool gltf_draco_decode(Gltf *gltf, JsonObject *primitive, const char *const names[GLTF_ARRAYS],
                       GltfValues arrays[GLTF_ARRAYS]);
