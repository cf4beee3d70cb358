// What a glTF material says of the base colour and of what can be seen through it.
#pragma once

#include "scenarios/model/formats/gltf/document.h"

typedef struct {
    ModelMaterial *material;
    const char *coordinates; // the attribute that places its texture, such as "TEXCOORD_0"
    double transform[2][3];  // of those
} GltfMaterial;

// NULL stands for the default material.
const GltfMaterial *gltf_material(Gltf *gltf, JsonObject *json);
