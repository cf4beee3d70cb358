// The G-buffers and the filters' masks, in the layers of two array textures. See buffers.glsl.
#pragma once

#include "shaders/gl/render_target.h"
#include "shaders/occlusion/focus_context/graph.h"

enum {
    GBUFFER_UNIT = FIRST_OCCLUSION_UNIT,
    MASKS_UNIT,
    VIDEO_UNIT,
    SELECTIONS_UNIT,
};

// Starts as zeros, apart from `software`.
typedef struct {
    bool software;
    int width, height;
    GLuint layers;                                                     // three for each buffer
    GLuint masks;                                                      // one in each channel
    GLuint buffer_targets[MOST_BUFFERS], mask_targets[MOST_MASKS / 4]; // framebuffers
    PixelRect used[MOST_BUFFERS]; // beside it, the buffer has no fragments
} Buffers;

// Allocates only if the render target's size is new. All the targets share its depth and stencil.
void buffers_fit(Buffers *buffers, const Graph *graph, const RenderTarget *render_target);
void buffers_release(Buffers *buffers);

// Removes all of a buffer's fragments. It may then be filled within the area.
void buffers_empty(Buffers *buffers, int buffer, PixelRect area);
void buffers_clear_colours(const Buffers *buffers, int buffer, PixelRect area);
// Draws into a buffer's colours, its G-buffer texels or both from now on.
void buffers_target(const Buffers *buffers, int buffer, bool colours, bool gtexels);
// Draws into one mask, until the next pass begins.
void buffers_target_mask(const Buffers *buffers, int mask);
void buffers_bind_textures(const Buffers *buffers);
