// When a wanted object first showed in each trial. It is worked out afterwards from the stored
// frames, because reading pixels back during a trial would slow it.
#pragma once

#include "trials/protocol/reader.h"

// Fills in the trials that lack it, of one participant or, with NULL, of all.
bool visibility_measure(const Registries *registries, const char *database, const char *participant,
                        char **assignments, GError **error);
