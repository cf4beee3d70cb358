// The buttons of a page, a question or the bar.
#pragma once

#include "harness/screens/state.h"

int buttons_default(const Form *form);          // the one that Enter presses, or NOTHING
char buttons_key(const Form *form, int button); // or 0
// In the lowest grid that fits, from the top of the column; gives the area used.
Area buttons_draw(const Form *form, const Canvas *canvas, Area column);
