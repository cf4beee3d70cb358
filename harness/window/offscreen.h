// A renderer that needs no display.
#pragma once

#include "shaders/renderer.h"

typedef struct Offscreen Offscreen;

// Makes an OpenGL context current on this thread, and a renderer in it.
Offscreen *offscreen_open(GError **error);
void offscreen_close(Offscreen *offscreen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Offscreen, offscreen_close)

Renderer *offscreen_renderer(Offscreen *offscreen);
