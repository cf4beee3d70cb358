// Likert items and sliders: a number of steps from the minimum, and no answer until one is given.
#pragma once

#include "harness/screens/state.h"

extern const Widget likert_widget, slider_widget;
