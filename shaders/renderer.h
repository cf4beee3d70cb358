// The renderer's whole interface. Every call needs the same OpenGL 3.3 context current on the
// calling thread.
#pragma once

#include "shaders/axes.h"
#include "shaders/compositor.h"
