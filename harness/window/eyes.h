// The part of a window that a display format adds: overlays and the pointer for each eye.
#pragma once

#include "harness/screens/painting.h"
#include "harness/window/events.h"
#include "harness/window/size.h"
#include "shaders/stereo/format.h"

// Of the picture that each eye gets.
Size eye_size(DisplayFormat format, Size window);

typedef struct WindowEyes WindowEyes;

// While it lives, the renderer draws scenes into the window in this format.
WindowEyes *window_eyes_new(Renderer *renderer, DisplayFormat format, GError **error);
void window_eyes_free(WindowEyes *eyes);
bool window_eyes_have_format(const WindowEyes *eyes, DisplayFormat format);

Size window_eyes_size(const WindowEyes *eyes, Size window);
// From a pixel of the window to the same one of an eye's picture.
vec2s window_eyes_place(const WindowEyes *eyes, vec2s pixel, Size window);
// Does that to an event. True if it moves a pointer that the window must draw itself.
bool window_eyes_take(WindowEyes *eyes, WindowEvent *event, Size window);

// `right` is what the right eye sees in place of the overlay, or NULL; `fresh` if it is new.
void window_eyes_paint(WindowEyes *eyes, const Overlay *overlay, const Painting *right, bool fresh);
void window_eyes_draw_pointer(WindowEyes *eyes, vec2s pointer, Size size); // NaN for none
