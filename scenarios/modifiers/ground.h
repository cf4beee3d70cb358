// A tiled floor under a scene that is seen from outside, for shadows to fall on.
#pragma once

#include "scenarios/definition.h"

extern const Setting ground_settings[];

// Adds it if the settings ask for it, and frames the scene anew.
bool ground_apply(Scene *scene, const Settings *settings, GError **error);
