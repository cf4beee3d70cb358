// What a protocol is checked against.
#pragma once

#include "trials/protocol/editions.h"

typedef struct {
    const SettingsRegistry *settings, *strings;
    const char *questionnaires; // the folder of the bundled ones
    const Editions *editions;
} Registries;
