// The floor plan, on which the participant marks a point, and the maps from which they pick a path.
// They are never mirrored.
#pragma once

#include "harness/screens/state.h"

extern const Widget map_widget;

void map_draw_paths(const Form *form, const Canvas *canvas, Area scene);
