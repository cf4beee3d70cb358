#include "shaders/media/particles/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define KERNEL static inline __attribute__((target("avx2,popcnt")))

typedef __m256 Floats;
typedef int32_t Mask __attribute__((vector_size(32)));

#define lanes_less(a, b) ((a) < (b))
#define lanes_choose(mask, a, b) _mm256_blendv_ps(b, a, (Floats)(mask))
#define lanes_bits(mask) ((unsigned)_mm256_movemask_ps((Floats)(mask)))
#define lanes_root _mm256_sqrt_ps
#define lanes_all _mm256_set1_ps

#include "shaders/media/particles/kernels/all.h"

static bool supported(void) {
    return __builtin_cpu_supports("avx2");
}

const Kernels avx2_kernels = {"AVX2",         supported,           cast_tile,    cast_bent_tile,
                              project_branch, cast_projected_tile, light_packet, distances};
#endif
