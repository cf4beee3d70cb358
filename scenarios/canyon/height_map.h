// Grey PNG and TIFF pictures of the height of the ground, with north at the top.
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

bool height_map_check_size(uint32_t width, uint32_t height, Location where, GError **error);

// Free it with g_free. `name` is for messages.
HeightMap *height_map_decode(const void *bytes, size_t size, const char *name, GError **error);
HeightMap *height_map_read(const char *path, GError **error);

// The level at a place in pixels, from 0 to the width or height less one.
float height_map_level(const HeightMap *map, float x, float y);
