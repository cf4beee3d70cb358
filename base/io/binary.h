// Numbers as binary files hold them, in either byte order.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef enum {
    BINARY_UNSIGNED,
    BINARY_SIGNED,
    BINARY_REAL, // IEEE 754, of 4 or 8 bytes
} BinaryKind;

// `size` is 1 to 8 bytes. These are inline because a volume has a hundred million samples.
static inline uint64_t binary_bits(const void *bytes, int size, bool big_endian) {
    uint64_t bits = 0;
    for (int i = 0; i < size; i++)
        bits = bits << 8 | ((const uint8_t *)bytes)[big_endian ? i : size - 1 - i];
    return bits;
}

static inline double binary_number(const void *bytes, BinaryKind kind, int size, bool big_endian) {
    uint64_t bits = binary_bits(bytes, size, big_endian), sign = UINT64_C(1) << (8 * size - 1);
    if (kind == BINARY_SIGNED && (bits & sign))
        return -1 - (double)(~bits & (sign - 1));
    if (kind != BINARY_REAL)
        return (double)bits;
    float narrow = 0;
    double wide = 0;
    memcpy(&narrow, &(uint32_t){(uint32_t)bits}, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return size == sizeof narrow ? narrow : wide;
}
