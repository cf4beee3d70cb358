// The G-buffers and the filters' masks, each a layer of an array texture.
#pragma once

#include "shaders/gl/render_target.h"
#include "shaders/occlusion/focus_context/graph.h"

enum {
    GBUFFER_UNIT = FIRST_OCCLUSION_UNIT,
    COLOURS_UNIT,
    MASKS_UNIT,
    VIDEO_UNIT,
    SELECTIONS_UNIT,
};

// Starts as zeros.
typedef struct {
    int width, height;
    GLuint gtexels, colours, masks;
    GLuint buffer_targets[MOST_BUFFERS], mask_targets[MOST_MASKS]; // framebuffers
} Buffers;

// Allocates only if the render target's size is new. All the targets share its depth and stencil,
// since a buffer needs them only while it is filled and filtered.
void buffers_fit(Buffers *buffers, const Graph *graph, const RenderTarget *render_target);
void buffers_release(Buffers *buffers);

// Draws into a buffer's colours, its G-buffer texels or both from now on.
void buffers_target(const Buffers *buffers, int buffer, bool colours, bool gtexels);
void buffers_bind_textures(const Buffers *buffers);
