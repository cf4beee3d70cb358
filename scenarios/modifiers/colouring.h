// Colours as people write them, and objects repainted in one.
#pragma once

#include "base/error.h"
#include "scenarios/scene/scene.h"

// A name such as "red", or "#rrggbb", as sRGB. The error has no location.
bool colour_parse(const char *text, vec3s *colour, GError **error);

// Replaces the object's texture and vertex colours too, in a mesh of its own if it has any.
void colour_object(SceneObject *object, vec3s colour);
