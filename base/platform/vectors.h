// Wider vector instructions than every processor has, for a few loops over pixels.
#pragma once

#include <stdlib.h>

// Compiles a function twice, and has the loader choose. It must work in whole numbers, so that both
// give the same results.
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif
