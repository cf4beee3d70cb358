// Copies a scene's picture or clip into a framebuffer. No shader runs, so values stay as they are.
#pragma once

#include "scenarios/image/raster.h"
#include "shaders/frame.h"
#include "shaders/gl/render_target.h"

typedef struct RasterRenderer RasterRenderer;

// Loads the scene's raster.
RasterRenderer *raster_renderer_new(const Scene *scene, GError **error);
void raster_renderer_free(RasterRenderer *self);

bool raster_renderer_is_loaded(const RasterRenderer *self); // it has drawn before
// Whether the frame for this time is the one that was drawn last.
bool raster_renderer_is_current(const RasterRenderer *self, double time);
// Fills an area with the picture on the scene's background, and leaves the framebuffer bound.
void raster_renderer_draw(RasterRenderer *self, double time, GLuint framebuffer, PixelRect area);
