// What a protocol is checked against.
#pragma once

#include "base/settings.h"

typedef struct {
    const Catalog *settings, *strings;
    const char *questionnaires; // the folder of the bundled ones
} Vocabulary;
