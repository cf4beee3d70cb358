// Ambient occlusion, and the light that matt surfaces pass on to each other.
#include "shaders/shading/baking/recipe.h"
#include "shaders/shading/lighting.h"

const Shading diffuse_interreflection_shading =
    LIGHTING_MODEL("diffuse-interreflection", bounce_settings, TRANSPORT_BOUNCES,
                   "shading/shadow_map.glsl shading/grids/texel.glsl shading/grids/grids.glsl");
