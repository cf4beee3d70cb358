// Draws each eye's pictures into a window, or a framebuffer like it, in a DisplayFormat.
#pragma once

#include "shaders/software/anaglyph.h"
#include "shaders/stereo/format.h"

typedef struct Output Output;

// The arena frees it.
Output *output_new(Arena *arena, const Renderer *renderer, DisplayFormat format, GError **error);
DisplayFormat output_format(const Output *output);

// One eye's share of a framebuffer.
typedef struct {
    GLuint framebuffer;
    int side;
    int width, height; // of the eye's picture
} OutputSide;

// Puts a scene at the top left of the eye's picture. Draw side 1 before side 0.
void output_draw_scene(Output *output, OutputSide to, EyePicture picture);
// Blends an overlay's parts over it, with the overlay's top left at (x, y).
void output_draw_overlay(Output *output, OutputSide to, const Overlay *overlay, int x, int y);
