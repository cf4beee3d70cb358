// Draws the depth, normal and target flag of what a frame shows, for effects to read. That is the
// nearest surface, translucent or not, or else a target that the occlusion technique reveals.
#pragma once

#include "shaders/context.h"

typedef struct {
    RenderTarget maps;
    RenderTarget revealed; // each pixel's share of targets; has storage only if it is used
    DrawBatch batch;
} SurfacePass;

// The context's arena keeps it.
SurfacePass *surface_pass_new(RenderContext *context, GError **error);
// Keeps the context's picture, which must be an ID pass in which only targets are white.
void surface_pass_take_revealed(SurfacePass *self, const RenderContext *context);
// Draws the meshes of the planned frame, and leaves the maps bound for a medium to add to.
void surface_pass_draw(SurfacePass *self, RenderContext *context);
