// Draws rectangles of pixels, many to a call, with a program whose vertex shader is quad.vert.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/gl/render_target.h"

enum {
    QUADS_QUEUE = 64 // as in quad.vert
};

typedef struct {
    GLuint vertex_array, program; // the array is empty, and its owner makes it
    vec2s scale;                  // from pixels to clip coordinates
    int count;
    vec4s queue[QUADS_QUEUE][3];
} Quads;

// Puts the program in use, for the bound render target. Quads lie at the far plane.
void quads_begin(Quads *quads, const RenderTarget *render_target, GLuint program, Pass pass);
// The fragment shader receives `first` and `second` as quad_first and quad_second.
void quads_add(Quads *quads, PixelRect area, vec4s first, vec4s second);
// For another vertex shader, which makes a quad of the three vectors in its own way.
void quads_add_vectors(Quads *quads, vec4s sides, vec4s first, vec4s second);
void quads_flush(Quads *quads);
