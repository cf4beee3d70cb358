// Which constructor the settings choose, and which of them it would not obey.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

bool bend_check(const Settings *settings, GError **error);

// What builds the camera for each frame.
typedef enum {
    CONSTRUCTOR_FIXED,
    CONSTRUCTOR_TRACKING,
    CONSTRUCTOR_PATH,
} Constructor;

Constructor bend_constructor(const Settings *settings, const Scene *scene);
