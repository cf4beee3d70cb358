// Shadows, and only as much ambient light as a surface can see of the sky.
#include "shaders/shading/baking/recipe.h"
#include "shaders/shading/lighting.h"

const Shading ambient_occlusion_shading =
    LIGHTING_MODEL("ambient-occlusion", bake_settings, TRANSPORT_OCCLUSION,
                   "shading/shadow_map.glsl shading/grids/texel.glsl shading/grids/grids.glsl");
