// The chain of passes that the setting `effects` names, over a finished picture.
#pragma once

#include "base/settings/settings.h"
#include "shaders/effects/drawn_area.h"

typedef struct Effects Effects;

// What the picture shows, as textures of its size.
typedef struct {
    GLuint depth;
    GLuint surfaces;        // the normal, and 0 for a target or else 1
    vec4s depth_mapping;    // see own/frame.glsl
    const DrawnArea *drawn; // beside which all is one colour, if sparing that pays; else NULL
} SurfaceMaps;

// The arena keeps it. The settings must have passed the checks of axes.h.
Effects *effects_new(Arena *arena, Programs *programs, const Settings *settings, GError **error);
// Reads the uniforms again, without allocating.
void effects_update(Effects *self, const Settings *settings);

typedef struct {
    bool any, depth, surfaces; // whether there are effects, and which maps they read
    bool spreads;              // some may change an even background unevenly
} EffectNeeds;

EffectNeeds effects_needs(const Effects *self);

// Gives the render target that holds the result, and leaves it bound; with no effects, that is
// `picture`. It must be `sharp`.
// Without maps, the picture is flat: its depth is 0, and it has no normals or targets.
const RenderTarget *effects_apply(Effects *self, const RenderTarget *picture,
                                  const SurfaceMaps *maps);
