// When practice goes on, and when it ends.
#pragma once

#include "base/settings/settings.h"

// A pass mark that is never reached must not hold a participant for ever.
enum {
    MOST_PRACTICE_TRIALS = 100
};

extern const Setting training_settings[];

// The practice so far in one task set.
typedef struct {
    int trials, streak;
    double seconds;
} Training;

bool training_wanted(const Settings *settings);
void training_record(Training *training, bool right, double seconds);
bool training_over(const Training *training, const Settings *settings);
// Without a pass mark, the participant may stop after any practice trial.
bool training_is_voluntary(const Settings *settings);
int training_most_trials(const Settings *settings);
// INFINITY without a time limit.
double training_time_left(const Training *training, const Settings *settings);
// A typical length, given one trial's.
double training_seconds(const Settings *settings, double trial_seconds);
