// A height map in memory, whatever its format was.
#pragma once

#include "base/error.h"

#include <stdint.h>

enum {
    HEIGHT_MAP_LONGEST_SIDE = 8192
};

typedef struct {
    int width, height, bits; // at least 2 x 2
    float low, high;
    const char *format;
    int voids;      // pixels without data, which have the lowest level
    float levels[]; // as stored, whatever gamma the file states; the top row first
} HeightMap;

static inline bool height_map_check_size(uint32_t width, uint32_t height, Location where,
                                         GError **error) {
    return (MIN(width, height) >= 2 && MAX(width, height) <= HEIGHT_MAP_LONGEST_SIDE) ||
           fail_input(
               error, where,
               "the height map is %u x %u pixels. Crop or scale it to between 2 and %d a side.",
               width, height, HEIGHT_MAP_LONGEST_SIDE);
}
