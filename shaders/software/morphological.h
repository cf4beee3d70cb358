// Morphological anti-aliasing on the processor. It gives the picture of effects/find_edges.frag
// and blend_edges.frag, which explain it, in a quarter of the time that a software driver takes
// over their look-ups.
#pragma once

#include "shaders/gl/render_target.h"

typedef struct Morphological Morphological;

Morphological *morphological_new(Arena *arena);
// Smooths the picture within some rectangles that follow each other from the bottom. Allocates only
// for a larger picture than before.
void morphological_smooth(Morphological *self, const RenderTarget *picture, const PixelRect *bands,
                          int band_count);
