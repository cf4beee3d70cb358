// The luminance textures of a time step, from the store. Needs no OpenGL.
#pragma once

#include "shaders/media/particles/textures/compression.h"
#include "shaders/media/particles/textures/tracing.h"

extern const Setting texture_settings[];

bool texture_settings_check(const Settings *settings, GError **error);
Tracing tracing_read(const Settings *settings);
CompressionGoal compression_read(const Settings *settings);

// `step` is for messages only: equal spheres share their textures.
Textures *particle_light_obtain(BakeStore *store, const Particles *particles, int step,
                                const Settings *settings, GError **error);
