// A bake's key is a hash of its meshes, and the first release read every model with Assimp, whose
// normals and triangles differ a little from ours. Finding that release's bakes needs its meshes.
#pragma once

#include "scenarios/scenario.h"

// The scene with that release's meshes; NULL if Assimp cannot read them. Not for showing.
Scene *first_release_scene(const Settings *settings);
