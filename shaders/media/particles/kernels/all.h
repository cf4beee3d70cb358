// Every kernel, for a file that has defined what lanes.h asks for.
#pragma once

#include "shaders/media/particles/kernels/cast.h"
#include "shaders/media/particles/kernels/cast_bent.h"
#include "shaders/media/particles/kernels/cast_projected.h"
#include "shaders/media/particles/kernels/light.h"

// The compiler vectorizes blocks of a fixed size.
KERNEL int32_t block_distance(const uint8_t *a, const uint8_t *b, int size) {
    int32_t sum = 0;
    for (int i = 0; i < size; i++) {
        int16_t difference = (int16_t)(a[i] - b[i]);
        sum += difference * difference;
    }
    return sum;
}

KERNEL void distances(const uint8_t *vector, const uint8_t *others, int count, int size,
                      int32_t *result) {
    for (int i = 0; i < count; i++, others += size) {
        int32_t sum = 0, done = 0;
        for (; done + 256 <= size; done += 256)
            sum += block_distance(vector + done, others + done, 256);
        for (; done + 16 <= size; done += 16)
            sum += block_distance(vector + done, others + done, 16);
        result[i] = sum + block_distance(vector + done, others + done, size - done);
    }
}
