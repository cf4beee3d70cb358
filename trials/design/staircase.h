// Transformed up-down staircases. With `down` right answers in a row to go harder and one wrong
// answer to go easier, the value settles where p^down = 1/2: 70.7% right for two, 79.4% for three.
#pragma once

#include "base/settings/settings.h"

typedef struct {
    const char *name, *setting;
    double start, minimum, maximum;
    const double *steps; // the next takes over at each reversal
    int step_count;
    int harder; // +1 or -1
    int down, up;
    int trials, reversals, discard;
} Staircase;

// One staircase being walked.
typedef struct {
    const Staircase *staircase;
    double value;
    int streak;    // right answers in a row, or minus the wrong ones
    int direction; // of the last step: +1 harder, -1 easier, 0 for none yet
    int trials, reversals;
    double kept_sum, first_kept; // of the values at the reversals that are not discarded
} Track;

Track track_start(const Staircase *staircase);
void track_record(Track *track, bool right);
bool track_finished(const Track *track);
// The mean value at the kept reversals, an even number of them if there are several, so that peaks
// and troughs weigh the same. NaN if there is none.
double track_threshold(const Track *track);

void staircase_apply(const Staircase *staircase, double value, Settings *settings);
