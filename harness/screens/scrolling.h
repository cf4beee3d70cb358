// The scroll bar of a page or a question, and the keys and the wheel that move it.
#pragma once

#include "harness/screens/state.h"

void scrolling_draw(const Form *form, const Canvas *canvas, Area viewport, double content_height);
// Whether it used the input.
bool scrolling_handle(Form *form, const Input *input);
// The scroll's part of form_settle. True if it has moved.
bool scrolling_settle(Form *form, bool follow);
