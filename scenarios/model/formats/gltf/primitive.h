// One of a glTF mesh's primitives, in the pose that the file gives it at rest.
#pragma once

#include "scenarios/model/formats/gltf/document.h"

typedef struct {
    JsonArray *weights; // of the morph targets, or NULL
    GArray *joints;     // of mat4s, from the mesh to the root; or NULL for no skin
} GltfPose;

// From the JSON alone.
int64_t gltf_count_triangles(Gltf *gltf, JsonObject *primitive);
ModelMesh *gltf_primitive(Gltf *gltf, JsonObject *primitive, const char *name, GltfPose pose);
