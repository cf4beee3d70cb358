// Colours and depths in the processor's memory. A software driver copies them to and from a
// framebuffer for a fiftieth of what it costs to shade them, if the depths have 32 bits.
#pragma once

#include "shaders/gl/render_target.h"

#define DEPTH_FAR UINT32_MAX
#define PACKED_COLOUR GL_UNSIGNED_INT_8_8_8_8_REV // red is the lowest byte

enum {
    VECTOR_PIXELS = 8 // a loop may run so far beyond the last pixel
};

typedef struct {
    PixelRect area;    // of the frame; the arrays hold its rows with no gaps
    uint32_t *colours; // as PACKED_COLOUR
    uint32_t *depths;
} PixelBlock;

// From a pixel of the frame to its place in a texture.
typedef struct {
    int x, y;
} PixelShift;

static inline size_t pixel_index(PixelRect area, int x, int y) {
    return (size_t)(y - area.bottom) * (area.right - area.left) + (x - area.left);
}

static inline PixelRect rect_shifted(PixelRect area, PixelShift shift) {
    return (PixelRect){area.left + shift.x, area.bottom + shift.y, area.right + shift.x,
                       area.top + shift.y};
}

// With an alpha of 0.
static inline uint32_t packed_colour(vec3s colour) {
    uint32_t packed = 0;
    for (int k = 0; k < 3; k++)
        packed |= (uint32_t)lroundf(255 * colour.raw[k]) << 8 * k;
    return packed;
}

// Keeps the area, and makes room for that many pixels.
void pixel_block_reserve(PixelBlock *block, size_t count);
void pixel_block_release(PixelBlock *block);

// A texture for such depths, without contents.
GLuint depth_texture_new(int width, int height);
// Each of these copies a part of the block's area. The first reads the bound framebuffer.
void pixel_block_read(const PixelBlock *block, PixelRect part, PixelShift shift);
void pixel_block_write_colours(const PixelBlock *block, PixelRect part, GLuint texture);
void pixel_block_write_depths(const PixelBlock *block, PixelRect part, GLuint texture,
                              PixelShift shift);
