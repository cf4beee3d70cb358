// Height maps in TIFF, as surveys publish them.
#pragma once

#include "scenarios/canyon/heights.h"

bool tiff_heights_recognise(const void *bytes, size_t size);
// As height_map_decode.
HeightMap *tiff_heights_decode(const void *bytes, size_t size, const char *name, GError **error);
