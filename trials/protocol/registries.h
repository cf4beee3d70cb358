// What a protocol is checked against.
#pragma once

#include "base/settings/settings.h"

typedef struct {
    const SettingsRegistry *settings, *strings;
    const char *questionnaires; // the folder of the bundled ones
} Registries;
