// The compiler's generic vectors, which become SSE2, NEON or plain arithmetic.
#include "shaders/media/particles/kernels/kernels.h"

#define LANES 4
#define KERNEL static inline

typedef float Floats __attribute__((vector_size(16)));
typedef int32_t Mask __attribute__((vector_size(16)));

#define lanes_less(a, b) ((a) < (b))

KERNEL Floats lanes_choose(Mask mask, Floats a, Floats b) {
    return (Floats)((mask & (Mask)a) | (~mask & (Mask)b));
}

KERNEL unsigned lanes_bits(Mask mask) {
    mask &= (Mask){1, 2, 4, 8};
    return (unsigned)(mask[0] | mask[1] | mask[2] | mask[3]);
}

// The root of a negative number is never used, and fabsf spares setting errno for it.
KERNEL Floats lanes_root(Floats a) {
    return (Floats){sqrtf(fabsf(a[0])), sqrtf(fabsf(a[1])), sqrtf(fabsf(a[2])), sqrtf(fabsf(a[3]))};
}

KERNEL Floats lanes_all(float value) {
    return (Floats){value, value, value, value};
}

#include "shaders/media/particles/kernels/all.h"

static bool supported(void) {
    return true;
}

const Kernels portable_kernels = {"portable",     supported,           cast_tile,    cast_bent_tile,
                                  project_branch, cast_projected_tile, light_packet, distances};
