// Height maps in TIFF, as surveys publish them.
#pragma once

#include "scenarios/canyon/heights.h"

bool tiff_heights_recognise(const void *bytes, size_t size);
// From the start of a file. False if that does not tell.
bool tiff_heights_peek_size(const void *bytes, size_t size, uint32_t *width, uint32_t *height);
// As height_map_decode.
HeightMap *tiff_heights_decode(const void *bytes, size_t size, const char *name, GError **error);
