// What the part that a setting chooses can do. A part declares its flags, and other code asks for
// them instead of comparing names, so a new part needs no edit elsewhere:
//
//     const Camera curved_camera = {.technique = {"curved", .capabilities = BENDS_RAYS}};
//     if (settings_capable(settings, "camera", BENDS_RAYS))
//
// Any setting can take part, through the `capabilities_of` hook in its row.
#pragma once

#include "base/settings/settings.h"

typedef enum {
    // Cameras
    PERSPECTIVE = 1 << 0, // straight rays from one point, as in a photograph
    BENDS_RAYS = 1 << 1,
    BENDS_SMOOTHLY = 1 << 2, // along curves, without kinks
    PARALLEL_RAYS = 1 << 3,
    // Shading models
    LIGHTS_VOLUMES = 1 << 8,
    // Occlusion techniques
    REVEALS_TARGETS = 1 << 12,
    SHOWS_FOOTAGE = 1 << 13,
    // Scenarios
    MAKES_PARTICLES = 1 << 16,
    MAKES_VOLUME = 1 << 17,
    RED_TARGETS = 1 << 18,     // colour tells targets apart, so it must change when they do
    NAMES_VARY = 1 << 19,      // the seed decides which objects there are
    NAMES_FROM_FILE = 1 << 20, // `inspect` lists them
    MAKES_RASTER = 1 << 21,    // a picture or a clip
} Capability;

// False too where the registry lacks the setting, as when scenes are made without a renderer.
bool settings_capable(const Settings *settings, const char *name, Capability capability);
