// No light would enter a closed building, so its roof lets the key light and the sky through.
#pragma once

#include "scenarios/scene/scene.h"

// Whether it is a backdrop that faces down all over.
static inline bool is_roof(const SceneObject *object) {
    if (!object->backdrop)
        return false;
    for (int i = 0; i < object->mesh->vertex_count; i++)
        if (place_normal(object->transform, object->mesh->vertices[i].normal).y > -0.5f)
            return false;
    return true;
}
