// Tells from the shadow map whether all of a flat triangle is lit, or all of it is in shadow. Its
// fragments then need no look-up.
#pragma once

#include "shaders/shading/shadow_map.h"

typedef enum {
    COVER_PARTIAL, // or unknown
    COVER_NONE,
    COVER_FULL,
    COVER_COUNT,
} ShadowCover;

// In the world. `normal` is that of the side which faces the light.
ShadowCover shadow_cover_of(const ShadowTexels *texels, const vec3s corners[3], vec3s normal);
