// Casts the bent rays of a tile on the screen, where they are straight and parallel, against the
// ellipsoids that the camera makes of spheres. A sphere that it bends too much for that is left to
// cast_bent.h, with the whole tile.
#pragma once

#include "shaders/media/particles/kernels/cast_bent.h"
#include "shaders/media/particles/kernels/project.h"

typedef struct {
    int x, y;
    Floats z[VECTORS], pixel[VECTORS];
    Floats reach[ROW_VECTORS]; // the greatest z in each column
    float farthest;            // and in all
} ScreenTile;

// A bit for each box that may show in the tile.
KERNEL unsigned boxes_in_tile(const ScreenBoxes *boxes, const ScreenTile *tile) {
    unsigned found = 0;
    for (int first = 0; first < FAN; first += LANES)
        found |=
            lanes_bits(
                lanes_less(lanes_load(boxes->low[0] + first), lanes_all(tile->x + TILE_WIDTH - 1)) &
                lanes_less(lanes_load(boxes->low[1] + first),
                           lanes_all(tile->y + TILE_HEIGHT - 1)) &
                lanes_less(lanes_load(boxes->low[2] + first), lanes_all(tile->farthest)) &
                lanes_less(lanes_all(tile->x), lanes_load(boxes->high[0] + first)) &
                lanes_less(lanes_all(tile->y), lanes_load(boxes->high[1] + first)))
            << first;
    return found;
}

KERNEL void meet_ellipsoid(ScreenTile *tile, const ScreenLeaf *leaf, int i, int particle) {
    Floats zero = lanes_all(0), pixel = lanes_all(particle + 1);
    for (int column = 0; column < ROW_VECTORS; column++) {
        Floats s = (tile_columns(column) + (tile->x - leaf->centre[0][i])) * leaf->s_by_x[i];
        Floats beside = 1 - s * s;
        if (!lanes_bits(lanes_less(zero, beside) &
                        lanes_less(lanes_all(leaf->boxes.low[2][i]), tile->reach[column])))
            continue;
        Floats t = s * leaf->t_by_s[i] + (tile->y - leaf->centre[1][i]) * leaf->t_by_y[i];
        Floats middle = leaf->centre[2][i] + s * leaf->z_by_s[i], reach = lanes_all(-INFINITY);
        for (int at = column; at < VECTORS; at += ROW_VECTORS, t += leaf->t_by_y[i]) {
            Floats room = beside - t * t;
            Floats z = middle + (t * leaf->z_by_t[i] - lanes_root(room) * leaf->bulge[i]);
            Mask hit = lanes_less(zero, room) & lanes_less(z, tile->z[at]);
            tile->z[at] = lanes_choose(hit, z, tile->z[at]);
            tile->pixel[at] = lanes_choose(hit, pixel, tile->pixel[at]);
            reach = lanes_most(reach, tile->z[at]);
        }
        tile->reach[column] = reach;
    }
}

KERNEL const ScreenLeaf *screen_leaf(const Casting *casting, LeafCache *cache, int index) {
    unsigned slot = (unsigned)index * 0x9e3779b1u >> 16 & (CACHED_LEAVES - 1);
    if (cache->numbers[slot] != index + 1)
        project_leaf(casting, &casting->tree->leaves[index], &cache->leaves[slot]);
    cache->numbers[slot] = index + 1;
    return &cache->leaves[slot];
}

// Fails if a sphere that may show is not exact.
KERNEL bool walk_screen(ScreenTile *tile, const Casting *casting, LeafCache *cache) {
    StackEntry stack[MOST_LEVELS * FAN];
    stack[0] = (StackEntry){-INFINITY, casting->tree->levels - 1, 0};
    for (int count = 1; count;) {
        StackEntry node = stack[--count];
        if (node.near >= tile->farthest)
            continue;
        if (node.level >= 0) {
            const ScreenBoxes *boxes = &casting->boxes[node.level][node.index];
            count += push_children(stack + count, node, boxes->low[2], boxes_in_tile(boxes, tile));
            continue;
        }
        const ScreenLeaf *leaf = screen_leaf(casting, cache, node.index);
        unsigned found = boxes_in_tile(&leaf->boxes, tile);
        if (found & ~leaf->exact)
            return false;
        if (!found)
            continue;
        for (; found; found &= found - 1) {
            int i = __builtin_ctz(found);
            meet_ellipsoid(tile, leaf, i, casting->tree->leaves[node.index].particle[i]);
        }
        tile->farthest = lanes_greatest(lanes_most_among(tile->reach, 0, ROW_VECTORS));
    }
    return true;
}

KERNEL TileOutcome cast_projected_tile(const Casting *casting, LeafCache *cache, int x, int y) {
    ScreenTile tile;
    tile.x = x;
    tile.y = y;
    tile.farthest = -1 / casting->far;
    for (int i = 0; i < VECTORS; i++) {
        tile.z[i] = tile.reach[i % ROW_VECTORS] = lanes_all(tile.farthest);
        tile.pixel[i] = lanes_all(0);
    }
    if (!walk_screen(&tile, casting, cache))
        return TILE_TOO_BENT;
    RayPoints hits;
    if (any_hit(tile.pixel)) {
        for (int i = 0; i < VECTORS; i++)
            hits.at[3][i] = -1 / tile.z[i];
        front_at_depths(&hits, casting, x, y);
        for (int turn = casting->warp->count - 1; turn >= 0; turn--)
            undo_turn(&casting->warp->bends[turn], &hits, &hits);
    }
    return store_bent_tile(tile.pixel, &hits, casting, x, y) ? TILE_HIT : TILE_EMPTY;
}
