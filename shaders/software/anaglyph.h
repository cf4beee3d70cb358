// Mixes an anaglyph on the processor. A software driver copies pixels for a tenth of what it costs
// to shade them, and the background needs no mixing at all.
#pragma once

#include "shaders/gl/render_target.h"

// One eye's finished scene.
typedef struct {
    const RenderTarget *target;
    PixelRect covered; // beside it there is only the background
    vec3s background;
    RenderTarget *scratch; // the same target, if its owner needs its colours no longer; or NULL
} EyePicture;

typedef struct AnaglyphMixer AnaglyphMixer;

// A grey filter gets its picture's brightness in place of its own channels.
AnaglyphMixer *anaglyph_mixer_new(Arena *arena, bool grey_red, bool grey_cyan);
void anaglyph_mixer_take_cyan(AnaglyphMixer *mixer, EyePicture picture);
// Draws both, with their bottom row at `bottom`. It may clear the rest of the framebuffer.
void anaglyph_mixer_draw_with_red(AnaglyphMixer *mixer, EyePicture picture, GLuint framebuffer,
                                  int bottom);
