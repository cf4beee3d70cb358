// The bar under a scene. Its height is fixed, so that every trial's scene has the same
// size; content that would not fit is drawn smaller.
#pragma once

#include "harness/screens/state.h"

void bar_draw(const Form *form, const Canvas *canvas);
