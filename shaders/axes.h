// The settings that choose among the techniques, and their checks. None needs a context.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

// Adds `camera`, `shading`, `occlusion` and every technique's own table.
void renderer_declare(SettingsRegistry *registry);
// Refuses combinations that have no meaning, with the reason.
bool renderer_check(const Settings *settings, GError **error);
// The same for what depends on the scene. `check` asks, and so does compositor_new.
bool renderer_check_scene(const Settings *settings, const Scene *scene, GError **error);
