// Joins a model's parts, for where the whole model is one object.
#pragma once

#include "scenarios/scene/scene.h"

// One opaque mesh of a scene from model_read. Its textures are packed into one picture.
Mesh *model_merge(const Scene *scene);
