// What casting a tile of pixels needs whether its rays are straight or bent: rays from what they
// hit to the key light, and storing the result. `pixel` is one more than each ray's particle, or 0.
#pragma once

#include "shaders/media/particles/kernels/walk.h"

enum {
    ROW_VECTORS = TILE_WIDTH / LANES
};

// The columns of a row's vector, from the tile's left.
KERNEL Floats tile_columns(int vector) {
    static const float columns[TILE_WIDTH] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return lanes_load(columns + vector * LANES);
}

// Shadow rays for those of the `waiting` pixels that show one particle, none of which is before
// vector `first`. Taking a particle at a time keeps the beam narrow.
KERNEL void shade_particle(const Floats *pixel, const Casting *casting, int particle, int first,
                           Bundle *rays, Mask *waiting, Mask *dark) {
    const Basis *light = casting->light;
    float centre = glms_vec3_dot(
        glms_vec3_sub(glms_vec3(casting->tree->spheres[particle]), casting->eye), light->along);
    Floats none = lanes_all(-INFINITY), left = none, right = none, down = none, up = none;
    int end = first;
    for (int i = first; i < VECTORS; i++) {
        Mask own = lanes_less(lanes_size(pixel[i] - (float)(particle + 1)), lanes_all(1));
        Mask open = rays->open[i] = own & lanes_less(lanes_all(centre), rays->w[i]);
        waiting[i] &= ~own;
        dark[i] |= own;
        left = lanes_choose(open, lanes_most(left, -rays->u[i]), left);
        right = lanes_choose(open, lanes_most(right, rays->u[i]), right);
        down = lanes_choose(open, lanes_most(down, -rays->v[i]), down);
        up = lanes_choose(open, lanes_most(up, rays->v[i]), up);
        end = lanes_bits(open) ? i + 1 : end;
    }
    if (end == first)
        return;
    Beam beam = {casting->eye, {light->across, light->up, light->along}, .near = centre};
    beam_enclose(&beam, left, right, down, up);
    bundle_block(rays, first, end, casting->tree, &beam, particle);
    for (int i = first; i < end; i++)
        dark[i] &= ~rays->open[i];
}

// The rays start at the hits, measured from the eye along the light's axes.
KERNEL void shade_hits(const Floats *pixel, const Casting *casting, Bundle *rays, Mask *dark) {
    Mask waiting[VECTORS];
    for (int i = 0; i < VECTORS; i++)
        waiting[i] = lanes_less(lanes_all(0), pixel[i]);
    for (int i = 0; i < VECTORS; i++)
        while (lanes_bits(waiting[i])) {
            int particle = (int)pixel[i][__builtin_ctz(lanes_bits(waiting[i]))] - 1;
            shade_particle(pixel, casting, particle, i, rays, waiting, dark);
        }
}

KERNEL bool any_hit(const Floats *pixel) {
    Mask any = {0};
    for (int i = 0; i < VECTORS; i++)
        any |= lanes_less(lanes_all(0), pixel[i]);
    return lanes_bits(any);
}

// Of a vector's first pixel in the casting's lists.
KERNEL size_t pixel_index(const Casting *casting, int x, int y, int vector) {
    size_t row = y + vector / ROW_VECTORS;
    return row * casting->stride + x + vector % ROW_VECTORS * LANES;
}

KERNEL void store_pixels(const Floats *pixel, const Mask *dark, const Casting *casting, int x,
                         int y) {
    for (int i = 0; i < VECTORS; i++) {
        // PIXEL_IN_SHADOW is the bit of a float's sign.
        Integers pixels = __builtin_convertvector(pixel[i], Integers) |
                          (Integers)lanes_choose(dark[i], lanes_all(-0.0f), lanes_all(0));
        memcpy(casting->pixels + pixel_index(casting, x, y, i), &pixels, sizeof pixels);
    }
}
