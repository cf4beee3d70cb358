// A glTF file's scene.
#pragma once

#include "scenarios/model/formats/gltf/document.h"

// Adds the nodes of the default scene to the source's root.
void gltf_add_scene(Gltf *gltf);
