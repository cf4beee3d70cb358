// Pages and questions: the progress, a column that scrolls if it must, and the buttons.
#pragma once

#include "harness/screens/state.h"

void sheet_draw(const Form *form, const Canvas *canvas);
