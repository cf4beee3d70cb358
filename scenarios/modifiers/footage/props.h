// Objects that go with video: a calibration board's stand-in, and ground for a generated backdrop.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

// Adds what video.board and video.grid ask for. `to_world` takes the poses' coordinates there.
bool props_add_board(Scene *scene, const Settings *settings, mat4s to_world, GError **error);
void props_add_ground(Scene *scene);
