// Colours for data, as 0xRRGGBB in sRGB.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// From dark at `low` to light at `high`, or from blue through grey to red.
uint32_t palette_ramp(bool diverges, double value, double low, double high);
// Categories count from 0.
uint32_t palette_category(double category);
