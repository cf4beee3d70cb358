// Decodes sRGB.
#pragma once

#include <math.h>

// Both run from 0 to 1.
static inline float linear_light(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}
