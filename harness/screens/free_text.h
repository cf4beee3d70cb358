// A field for free text. It grows with its content, and the page scrolls after the caret.
#pragma once

#include "harness/screens/state.h"

extern const Widget text_widget;
