// Makes a scene from settings: the scenario's own, with what any scene may have added to it.
#pragma once

#include "scenarios/definition.h"

// Adds `scenario`, `seed` and every scenario's own table.
void scenarios_declare(SettingsRegistry *registry);

// The scene of the scenario that the settings name, at time 0.
Scene *scene_create(const Settings *settings, GError **error);

// Every file that scene_create would read, textures and folders' contents included.
char **scene_files(const Settings *settings, GError **error);
