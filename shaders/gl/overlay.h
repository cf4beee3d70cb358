// Puts 2D screens, drawn on the processor, into the window's back buffer.
#pragma once

#include "base/arena.h"
#include "scenarios/scene/scene.h"
#include "shaders/gl/device.h"

typedef struct {
    int x, y, width, height; // pixels from the top left
} Rectangle;

typedef struct {
    Arena *arena;
    unsigned program, texture, vertex_array;
    int width, height;
    GArray *parts; // of Rectangle, within the picture
} Overlay;

Overlay *overlay_new(GError **error);
void overlay_free(Overlay *overlay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Overlay, overlay_free)

// Takes parts of a window-sized picture in Cairo's ARGB32 format, 4 * width bytes a row. The parts
// do not overlap.
void overlay_update(Overlay *overlay, const uint8_t *pixels, int width, int height,
                    const Rectangle *parts, int part_count);
// Blends the parts of the last update over the back buffer.
void overlay_draw(Overlay *overlay);
// Fills the whole back buffer with an sRGB colour.
void overlay_clear(vec3s colour);
