// No light would enter a closed building, so its roof lets the key light and the sky through.
#pragma once

#include "scenarios/scene/scene.h"

// Whether it is a backdrop that faces down all over.
bool is_roof(const SceneObject *object);
