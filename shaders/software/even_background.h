// A pass that looks only at its own pixel gives one colour wherever there is only background. A
// software driver is far quicker to clear to that colour than to work it out a million times. A
// graphics card is not, and would stall on reading it back.
#pragma once

#include "shaders/gl/quads.h"

// Fills the bound target with what the quads' current pass gives at its bottom left pixel.
static inline void even_background_fill(Quads *quads) {
    quads_add(quads, (PixelRect){0, 0, 1, 1}, (vec4s){0}, (vec4s){0});
    quads_flush(quads);
    float colour[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, colour);
    glClearBufferfv(GL_COLOR, 0, colour);
}
