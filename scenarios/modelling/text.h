// Lettering as flat geometry, so that every camera and shading treats it as part of the scene.
#pragma once

#include "scenarios/modelling/builder.h"

// Adds one line of plain text about `centre`, readable from either side. `right` and `up` are unit
// vectors, and `size` is the height of its type. Its outline depends on the machine's fonts.
void shape_text(Builder *builder, const char *text, vec3s centre, vec3s right, vec3s up,
                float size);
