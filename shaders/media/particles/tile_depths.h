// Following a bent ray through empty space is dear, so the boxes of a tree are first projected to
// tell between which depths each tile's rays can meet anything.
#pragma once

#include "shaders/context.h"
#include "shaders/media/particles/tree.h"

typedef struct {
    float near, far; // the wrong way round if there is nothing
} Depths;

// Fills a list of tiles, the bottom row first, that covers the planned frame.
void tile_depths_find(Depths *tiles, int columns, int rows, const RenderContext *context,
                      const SphereTree *tree);
