// The trials that a run may come to, whatever the participant answers.
#pragma once

#include "trials/progress.h"

typedef struct {
    const Variant *variant;
    Settings *settings; // with the scene's seed and the staircase's value
} Prospect;

// Whether the trials of a variant with these settings are of interest.
typedef bool (*OutlookFilter)(const Settings *settings);

// The different Prospects of one participant, from where they stand.
GArray *outlook_of_run(const Progress *progress, OutlookFilter wanted);
// Those of the first slots, each from its start.
GArray *outlook_of_study(const Protocol *protocol, int slots, OutlookFilter wanted);
