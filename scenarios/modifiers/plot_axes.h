// Axes with ticks and names, and a bounding box, around a scene that plots data.
#pragma once

#include "scenarios/definition.h"

extern const Setting plot_axes_settings[];

// Adds what the settings ask for, and frames the scene anew. The axes are in the units of the
// scene's data space, or else in world units.
bool plot_axes_apply(Scene *scene, const Settings *settings, GError **error);
