// What lies above the bar: the cue, the marks, the fixation cross, or a part of the response.
#pragma once

#include "harness/screens/state.h"

void scene_layer_draw(const Form *form, const Canvas *canvas);
// Where a stimulus has paint. Gives the count.
int scene_layer_parts(const Form *form, Rectangle *parts);
