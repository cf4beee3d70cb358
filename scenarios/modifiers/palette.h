// Colours for data, as 0xRRGGBB in sRGB.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// `share` runs from 0 to 1: from dark to light, or from blue through grey to red.
uint32_t palette_ramp(bool diverges, double share);
// Categories count from 0.
uint32_t palette_category(double category);
