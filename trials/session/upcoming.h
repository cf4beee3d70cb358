// The trials that a run may come to, whatever the participant answers.
#pragma once

#include "trials/session/progress.h"

typedef struct {
    const Variant *variant;
    Settings *settings; // with the scene's seed and the staircase's value
} UpcomingTrial;

// Whether the trials of a variant with these settings, or with a pane that has them, are of
// interest.
typedef bool (*UpcomingFilter)(const Settings *settings);

// The different upcoming trials of one participant, from where they stand.
GArray *upcoming_of_run(const Progress *progress, UpcomingFilter wanted);
// Those of the first slots, each from its start.
GArray *upcoming_of_study(const Protocol *protocol, int slots, UpcomingFilter wanted);
