// Targets that change during a trial. The first period always shows the scene as it was made.
#pragma once

#include "scenarios/definition.h"

extern const Setting target_changes_settings[];

// Sets the scene's `animate`, if the settings ask for change. Any motion that it had goes on.
bool target_changes_apply(Scene *scene, const Settings *settings, GError **error);
