// Finds the spheres that a beam of rays may meet, a leaf at a time and the nearest leaves first.
// One walk serves a whole packet, whose rays then need only a test in two dimensions.
#pragma once

#include "shaders/media/particles/kernels/lanes.h"

// In coordinates (u, v, w) along three axes from an origin, the rays run towards +w from `near`,
// and stay within width + spread * w of `middle` in u and v.
typedef struct {
    vec3s origin, axes[3];
    vec2s middle, width, spread;
    float near;
} Beam;

// Sets the middle and the width, from how far the rays of each lane reach to each side.
KERNEL void beam_enclose(Beam *beam, Floats left, Floats right, Floats down, Floats up) {
    vec2s low = XY(-lanes_greatest(left), -lanes_greatest(down));
    vec2s high = XY(lanes_greatest(right), lanes_greatest(up));
    beam->middle = glms_vec2_scale(glms_vec2_add(low, high), 0.5f);
    beam->width = glms_vec2_scale(glms_vec2_sub(high, low), 0.5f);
}

typedef struct {
    float near;
    int level, index; // level -1 is the leaves'
} StackEntry;

typedef struct {
    const SphereTree *tree;
    Beam beam;
    vec3s sizes[3]; // each axis without signs, which gives a box's extent along it
    float lengths[3];
    StackEntry stack[MOST_LEVELS * FAN];
    int count;

    // The last leaf: its spheres' places in the beam, and a bit for each that is in it.
    const Leaf *leaf;
    float place[3][FAN];
    unsigned found;
} Walk;

KERNEL void walk_start(Walk *walk, const SphereTree *tree, const Beam *beam) {
    walk->tree = tree;
    walk->beam = *beam;
    for (int k = 0; k < 3; k++) {
        walk->sizes[k] = glms_vec3_abs(beam->axes[k]);
        walk->lengths[k] = glms_vec3_norm(beam->axes[k]);
    }
    walk->stack[0] = (StackEntry){-INFINITY, tree->levels - 1, 0};
    walk->count = 1;
}

KERNEL void walk_place(const Beam *beam, const float centre[3][FAN], int first, Floats place[3]) {
    const Floats offset[] = {lanes_load(centre[0] + first) - beam->origin.x,
                             lanes_load(centre[1] + first) - beam->origin.y,
                             lanes_load(centre[2] + first) - beam->origin.z};
    place[0] = lanes_dot(offset, beam->axes[0]);
    place[1] = lanes_dot(offset, beam->axes[1]);
    place[2] = lanes_dot(offset, beam->axes[2]);
}

KERNEL unsigned walk_test(const Beam *beam, const Floats place[3], const Floats extent[3]) {
    Floats far = place[2] + extent[2];
    Mask across = lanes_less(lanes_size(place[0] - beam->middle.x),
                             extent[0] + beam->width.x + far * beam->spread.x);
    Mask up = lanes_less(lanes_size(place[1] - beam->middle.y),
                         extent[1] + beam->width.y + far * beam->spread.y);
    return lanes_bits(across & up & lanes_less(lanes_all(beam->near), far));
}

// Stacks the children that have a bit in `found`, the nearest last, and gives their number.
// Counting those that are further away sorts them without a branch to mispredict.
KERNEL int push_children(StackEntry *top, StackEntry node, const float nears[FAN], unsigned found) {
    for (unsigned left = found; left; left &= left - 1) {
        int child = __builtin_ctz(left);
        unsigned further = 0, nearer = 0;
        for (int first = 0; first < FAN; first += LANES) {
            Floats own = lanes_all(nears[child]), others = lanes_load(nears + first);
            further |= lanes_bits(lanes_less(own, others)) << first;
            nearer |= lanes_bits(lanes_less(others, own)) << first;
        }
        further |= ~nearer & ((1u << child) - 1); // ties
        top[__builtin_popcount(further & found)] =
            (StackEntry){nears[child], node.level - 1, FAN * node.index + child};
    }
    return __builtin_popcount(found);
}

KERNEL void walk_branch(Walk *walk, StackEntry node) {
    const Branch *branch = &walk->tree->branches[node.level][node.index];
    float nears[FAN];
    unsigned found = 0;
    for (int first = 0; first < FAN; first += LANES) {
        const Floats half[] = {lanes_load(branch->half[0] + first),
                               lanes_load(branch->half[1] + first),
                               lanes_load(branch->half[2] + first)};
        const Floats extent[] = {lanes_dot(half, walk->sizes[0]), lanes_dot(half, walk->sizes[1]),
                                 lanes_dot(half, walk->sizes[2])};
        Floats place[3];
        walk_place(&walk->beam, branch->centre, first, place);
        found |= walk_test(&walk->beam, place, extent) << first;
        lanes_store(nears + first, place[2] - extent[2]);
    }
    walk->count += push_children(walk->stack + walk->count, node, nears, found);
}

KERNEL void walk_leaf(Walk *walk, int index) {
    const Leaf *leaf = walk->leaf = &walk->tree->leaves[index];
    walk->found = 0;
    for (int first = 0; first < FAN; first += LANES) {
        Floats radius = lanes_load(leaf->radius + first), place[3];
        const Floats extent[] = {radius * walk->lengths[0], radius * walk->lengths[1],
                                 radius * walk->lengths[2]};
        walk_place(&walk->beam, leaf->centre, first, place);
        walk->found |= walk_test(&walk->beam, place, extent) << first;
        lanes_store(walk->place[0] + first, place[0]);
        lanes_store(walk->place[1] + first, place[1]);
        lanes_store(walk->place[2] + first, place[2]);
    }
}

// Moves to the next leaf with spheres in the beam. Nothing matters beyond the greatest `reach`.
KERNEL bool walk_on(Walk *walk, Floats reach) {
    while (walk->count) {
        StackEntry node = walk->stack[--walk->count];
        if (!lanes_bits(lanes_less(lanes_all(node.near), reach)))
            continue;
        if (node.level >= 0) {
            walk_branch(walk, node);
            continue;
        }
        walk_leaf(walk, node.index);
        if (walk->found)
            return true;
    }
    return false;
}

typedef struct {
    float u, v, w, radius;
    int particle;
} Found;

// Takes one of the leaf's spheres, while `walk->found` says that there are any.
KERNEL Found walk_take(Walk *walk) {
    int i = __builtin_ctz(walk->found);
    walk->found &= walk->found - 1;
    return (Found){walk->place[0][i], walk->place[1][i], walk->place[2][i], walk->leaf->radius[i],
                   walk->leaf->particle[i]};
}

// Rays that run along +w from (u, v, w).
typedef struct {
    Floats u[VECTORS], v[VECTORS], w[VECTORS];
    Mask open[VECTORS]; // cast, and not blocked so far
} Bundle;

// Closes the rays, in the vectors from `first` up to `end`, that meet any sphere but their own. A
// ray that starts outside a sphere meets it if it passes through its outline before its centre.
KERNEL void bundle_block(Bundle *rays, int first, int end, const SphereTree *tree, const Beam *beam,
                         int own) {
    Walk walk;
    walk_start(&walk, tree, beam);
    while (walk_on(&walk, lanes_all(INFINITY))) {
        while (walk.found) {
            Found sphere = walk_take(&walk);
            Floats square = lanes_all(sphere.particle == own ? 0 : sphere.radius * sphere.radius);
            for (int i = first; i < end; i++) {
                Floats u = rays->u[i] - sphere.u, v = rays->v[i] - sphere.v;
                rays->open[i] &= ~(lanes_less(u * u + v * v, square) &
                                   lanes_less(rays->w[i], lanes_all(sphere.w)));
            }
        }
        if (!any_lane_among(rays->open, first, end))
            return;
    }
}
