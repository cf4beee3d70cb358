// The mask in the border around a target's outline, found on the processor. The method and its
// rounding are those of dynamic transparency's spread.frag and mask.frag.
#pragma once

#include "shaders/software/pixel_block.h"

// Starts as zeros, apart from the first two.
typedef struct {
    int width, cell;        // in pixels; the cell is 1, 2 or 4
    uint8_t opacities[256]; // for each value of `distances`
    uint8_t *gaps;          // that value, for each number of rows away and each value of `nearest`
    int16_t *nearest;       // for each cell, the nearest covered one in its row
    uint8_t *distances;     // for each cell
    int16_t *line;          // room for one row
} Border;

// Makes room for a frame of this size.
void border_reserve(Border *border, int width, int height);
void border_release(Border *border);
// That beside the outline.
void border_set_opacity(Border *border, float opacity);

// Fills the rows of `wanted`, which lies within `grid`, as the target does. The cells start at the
// grid's corner. The target is where its depth is not DEPTH_FAR, and the mask is 255 there.
void border_draw(const Border *border, const PixelBlock *target, PixelRect grid, PixelRect wanted,
                 uint8_t *mask);
