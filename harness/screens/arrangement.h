// Goes through all the parts of a form, to lay them out or to paint them.
#pragma once

#include "harness/screens/state.h"

void form_draw(const Form *form, const Canvas *canvas);
// Lays the form out again, after a change.
void form_arrange(Form *form);
// Keeps the scroll in range, and with `follow` brings ZONE_ATTENTION into view.
void form_settle(Form *form, bool follow);
