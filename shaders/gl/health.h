// What shows whether the driver and the display work: errors, and the window's own pixels.
#pragma once

#include "base/io/image.h"

// False if OpenGL has reported an error since the last call.
bool gl_check(GError **error);

// Fills a square of the back buffer, counted from its bottom left, with a grey from 0 to 1.
void back_buffer_fill(int x, int y, int side, float grey);
// The bottom left of the back buffer.
Image *back_buffer_read(int width, int height);
