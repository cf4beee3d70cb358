// A typed number, between buttons that step it for those who use the mouse alone.
#pragma once

#include "harness/screens/state.h"

extern const Widget number_widget;
