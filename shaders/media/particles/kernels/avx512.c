#include "shaders/media/particles/kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 16
#define KERNEL static inline __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,popcnt")))

typedef __m512 Floats;
typedef __mmask16 Mask;

#define lanes_less(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#define lanes_choose(mask, a, b) _mm512_mask_blend_ps(mask, b, a)
#define lanes_bits(mask) ((unsigned)(Mask)(mask))
#define lanes_root _mm512_sqrt_ps
#define lanes_all _mm512_set1_ps

#include "shaders/media/particles/kernels/all.h"

static bool supported(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
}

const Kernels avx512_kernels = {"AVX-512",      supported,           cast_tile,    cast_bent_tile,
                                project_branch, cast_projected_tile, light_packet, distances};
#endif
