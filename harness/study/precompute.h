// Bakes into the cache, ahead of time, the light of every scene that a run may come to.
#pragma once

#include "trials/session/progress.h"

typedef struct {
    int scenes;       // that have baked shading
    int baked, found; // of their different units
} Precomputed;

// For one participant, from where they stand.
bool precompute_run(Progress *progress, GError **error);
// For the first slots, each from its start.
bool precompute_study(const Protocol *protocol, int slots, Precomputed *result, GError **error);
// Whether each bake.file holds, undamaged, what the planned participants need. Bakes nothing.
bool precompute_check_files(const Protocol *protocol, GError **error);
