// Casts the straight rays of a tile of pixels.
#pragma once

#include "shaders/media/particles/kernels/tile.h"

// A ray's point at depth w is (x w, y w, w) in the eye's space.
typedef struct {
    vec2s middle;          // the slopes of the tile's middle
    Floats x[ROW_VECTORS]; // from there, as is y
    float y[TILE_HEIGHT];
    Floats square[VECTORS], inverse[VECTORS]; // of the length of (x, y, 1)
    Floats depth[VECTORS], pixel[VECTORS];
} Tile;

KERNEL void tile_start(Tile *tile, const Casting *casting, int x, int y) {
    const vec2s half = XY((TILE_WIDTH - 1) / 2.0f, (TILE_HEIGHT - 1) / 2.0f);
    tile->middle = XY(casting->corner.x + (x + half.x) * casting->step.x,
                      casting->corner.y + (y + half.y) * casting->step.y);
    for (int i = 0; i < ROW_VECTORS; i++)
        tile->x[i] = (tile_columns(i) - half.x) * casting->step.x;
    for (int row = 0; row < TILE_HEIGHT; row++)
        tile->y[row] = (row - half.y) * casting->step.y;
    for (int i = 0; i < VECTORS; i++) {
        Floats across = tile->x[i % ROW_VECTORS] + tile->middle.x;
        float up = tile->y[i / ROW_VECTORS] + tile->middle.y;
        tile->square[i] = across * across + (up * up + 1);
        tile->inverse[i] = 1 / tile->square[i];
        tile->depth[i] = lanes_all(casting->far);
        tile->pixel[i] = lanes_all(0);
    }
}

// With d the ray's direction and e the way from the ray to the centre at the centre's depth, the
// surface is t deeper, where |d t - e| = r. All of these are small, however far the sphere is.
KERNEL void tile_meet(Tile *tile, Found sphere, float near) {
    for (int i = 0; i < VECTORS; i++) {
        Floats x = tile->x[i % ROW_VECTORS], across = sphere.u - x * sphere.w;
        float y = tile->y[i / ROW_VECTORS], up = sphere.v - y * sphere.w;
        Floats along = across * (x + tile->middle.x) + up * (y + tile->middle.y);
        Floats outside = across * across + (up * up - sphere.radius * sphere.radius);
        Floats room = along * along - tile->square[i] * outside;
        Floats depth = sphere.w + (along - lanes_root(room)) * tile->inverse[i];
        Mask hit = lanes_less(lanes_all(0), room) & lanes_less(depth, tile->depth[i]) &
                   lanes_less(lanes_all(near), depth);
        tile->depth[i] = lanes_choose(hit, depth, tile->depth[i]);
        tile->pixel[i] = lanes_choose(hit, lanes_all(sphere.particle + 1), tile->pixel[i]);
    }
}

// The beam's axes are sheared, so that the tile's middle ray has u = v = 0.
KERNEL void tile_cast(Tile *tile, const Casting *casting) {
    const Basis *view = &casting->view;
    Beam beam = {casting->eye,
                 {glms_vec3_muladds(view->along, -tile->middle.x, view->across),
                  glms_vec3_muladds(view->along, -tile->middle.y, view->up), view->along},
                 .spread = XY(TILE_WIDTH * casting->step.x / 2, TILE_HEIGHT * casting->step.y / 2),
                 .near = casting->near};
    Walk walk;
    walk_start(&walk, casting->tree, &beam);
    for (Floats reach = lanes_all(casting->far); walk_on(&walk, reach);) {
        while (walk.found) {
            Found sphere = walk_take(&walk);
            if (lanes_bits(lanes_less(lanes_all(sphere.w - sphere.radius), reach)))
                tile_meet(tile, sphere, casting->near);
        }
        reach = lanes_most_among(tile->depth, 0, VECTORS);
    }
}

KERNEL void tile_shade(const Tile *tile, const Casting *casting, Mask *dark) {
    const Basis *view = &casting->view, *light = casting->light;
    const vec3s axes[] = {light->across, light->up, light->along};
    Bundle rays;
    Floats *places[] = {rays.u, rays.v, rays.w};
    for (int k = 0; k < 3; k++) {
        vec3s axis = XYZ(glms_vec3_dot(axes[k], view->across), glms_vec3_dot(axes[k], view->up),
                         glms_vec3_dot(axes[k], view->along));
        for (int i = 0; i < VECTORS; i++)
            places[k][i] =
                tile->depth[i] * ((tile->x[i % ROW_VECTORS] + tile->middle.x) * axis.x +
                                  ((tile->y[i / ROW_VECTORS] + tile->middle.y) * axis.y + axis.z));
    }
    shade_hits(tile->pixel, casting, &rays, dark);
}

KERNEL bool cast_tile(const Casting *casting, int x, int y) {
    Tile tile;
    tile_start(&tile, casting, x, y);
    tile_cast(&tile, casting);
    Mask dark[VECTORS] = {0};
    bool hit = any_hit(tile.pixel);
    if (casting->light && hit)
        tile_shade(&tile, casting, dark);
    store_pixels(tile.pixel, dark, casting, x, y);
    return hit;
}
