#include "shaders/media/particles/tile_depths.h"

#include "shaders/media/extent.h"
#include "shaders/media/particles/kernels/kernels.h"

enum {
    MOST_BOXES = 4096 // more would take longer to project than they save
};

static void mark(Depths *tiles, int columns, Extent extent) {
    PixelRect area = extent.area;
    for (int y = area.bottom / TILE_HEIGHT; y * TILE_HEIGHT < area.top; y++)
        for (int x = area.left / TILE_WIDTH; x * TILE_WIDTH < area.right; x++) {
            Depths *tile = &tiles[y * columns + x];
            *tile = (Depths){MIN(tile->near, extent.near), MAX(tile->far, extent.far)};
        }
}

void tile_depths_find(Depths *tiles, int columns, int rows, const RenderContext *context,
                      const SphereTree *tree) {
    for (int i = 0; i < columns * rows; i++)
        tiles[i] = (Depths){INFINITY, 0};
    int level = 0;
    while (tree->box_counts[level] > MOST_BOXES)
        level++;
    for (int i = 0; i < tree->box_counts[level]; i++)
        mark(tiles, columns, medium_extent(context, sphere_tree_box(tree, level, i)));
}
