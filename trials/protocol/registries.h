// What a protocol is checked against.
#pragma once

#include "trials/protocol/editions.h"
#include "trials/response/response.h"

typedef struct {
    const SettingsRegistry *settings, *strings;
    const char *questionnaires; // the folder of the bundled ones
    ResponseList responses;
    const Editions *editions;
} Registries;
