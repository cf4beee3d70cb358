// Vectors of LANES floats. The file that includes the kernels defines LANES, KERNEL (which starts
// each function), the types Floats and Mask, and lanes_less, lanes_choose, lanes_bits, lanes_root
// and lanes_all. Floats take the arithmetic operators, and masks take &, |, ^ and ~.
#pragma once

#include "shaders/media/particles/kernels/kernels.h"

#include <string.h>

enum {
    VECTORS = PACKET / LANES
};

typedef int32_t Integers __attribute__((vector_size(sizeof(Floats))));

// Particles' numbers travel in lanes as floats.
G_STATIC_ASSERT(MOST_PARTICLES < 1 << 24);

KERNEL Floats lanes_load(const float *values) {
    Floats result;
    memcpy(&result, values, sizeof result);
    return result;
}

KERNEL void lanes_store(float *values, Floats a) {
    memcpy(values, &a, sizeof a);
}

KERNEL Floats lanes_most(Floats a, Floats b) {
    return lanes_choose(lanes_less(b, a), a, b);
}

KERNEL Floats lanes_least(Floats a, Floats b) {
    return lanes_choose(lanes_less(a, b), a, b);
}

KERNEL Floats lanes_size(Floats a) {
    return lanes_most(a, -a);
}

KERNEL Floats lanes_dot(const Floats vector[3], vec3s other) {
    return vector[0] * other.x + vector[1] * other.y + vector[2] * other.z;
}

KERNEL float lanes_greatest(Floats a) {
    float greatest = a[0];
    for (int i = 1; i < LANES; i++)
        greatest = MAX(greatest, a[i]);
    return greatest;
}

// Over the vectors from `first` up to `end`.
KERNEL Floats lanes_most_among(const Floats *vectors, int first, int end) {
    Floats most = vectors[first];
    for (int i = first + 1; i < end; i++)
        most = lanes_most(most, vectors[i]);
    return most;
}

KERNEL bool any_lane_among(const Mask *masks, int first, int end) {
    Mask any = masks[first];
    for (int i = first + 1; i < end; i++)
        any |= masks[i];
    return lanes_bits(any);
}

KERNEL bool any_lane(const Mask *masks) {
    return any_lane_among(masks, 0, VECTORS);
}

// atan2 in turns, to within 0.0003.
KERNEL Floats lanes_turns(Floats y, Floats x) {
    Floats zero = lanes_all(0), high = lanes_size(y), wide = lanes_size(x);
    Floats ratio = lanes_least(high, wide) / (lanes_most(high, wide) + 1e-20f);
    Floats turns = ratio * (0.125f + (1 - ratio) * (0.038945f + 0.010552f * ratio));
    turns = lanes_choose(lanes_less(wide, high), 0.25f - turns, turns);
    turns = lanes_choose(lanes_less(x, zero), 0.5f - turns, turns);
    return lanes_choose(lanes_less(y, zero), -turns, turns);
}
