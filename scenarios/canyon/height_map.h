// Grey PNG and TIFF pictures of the height of the ground, with north at the top.
#pragma once

#include "scenarios/canyon/heights.h"

// Free it with g_free. `name` is for messages.
HeightMap *height_map_decode(const void *bytes, size_t size, const char *name, GError **error);
HeightMap *height_map_read(const char *path, GError **error);

// The level at a place in pixels, from 0 to the width or height less one.
float height_map_level(const HeightMap *map, float x, float y);
