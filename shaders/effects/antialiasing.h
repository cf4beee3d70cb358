// Smooths edges after a technique has drawn them, so that it works with all of them, and leaves ID
// passes and widths in pixels alone.
//
// `fast` is morphological anti-aliasing (Reshetov 2009): it finds the stairs in one picture, and
// mixes each pixel with its neighbour by the area that a straight line through them would cut off.
// `4` and `16` average that many whole frames, each shifted by less than a pixel, as the
// accumulation buffer does (Haeberli and Akeley 1990).
#pragma once

#include "shaders/context.h"
#include "shaders/effects/drawn_area.h"

extern const Setting antialiasing_settings[];

typedef struct Antialiasing Antialiasing;

// The context's arena keeps it.
Antialiasing *antialiasing_new(RenderContext *context, const Settings *settings, GError **error);
// How many pictures make one frame.
int antialiasing_samples(const Antialiasing *self);
// By how many pixels to shift one of them.
vec2s antialiasing_jitter(const Antialiasing *self, int sample);
// Takes each of them in turn; it needs a stencil. Outside `area` (which may be NULL) it has no
// edges. After the last, that picture holds the frame, and is bound.
void antialiasing_add(Antialiasing *self, const RenderTarget *picture, int sample,
                      const DrawnArea *area);
