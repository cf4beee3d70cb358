// Small protocols whose settings, tasks and responses are drawn from the registries.
#pragma once

#include "trials/protocol/protocol.h"

// Writes the files that they name into the scratch folder.
void random_study_write_files(void);
// The lines of a protocol. Each of the `settings` has its own, so that a refused one can be
// dropped.
GPtrArray *random_study(Arena *arena, const Registries *registries, int seed);
