// A study's staircases, read back from its design, and whether each track measured a threshold.
#pragma once

#include "base/arena.h"
#include "db/file/store.h"

#include <stdbool.h>

typedef struct {
    const char *name, *setting;
    double minimum, maximum;
    double target; // the share right at its threshold; NaN for halfway up the function
    bool logarithmic, quest;
    int reversals, discard;
} StoredStaircase;

// Of StoredStaircase, from the lines that staircase_add_facts wrote, in this or any release.
const GArray *stored_staircases(const char *design, Arena *arena);
// NULL if none has this name.
const StoredStaircase *stored_staircase(const GArray *staircases, const char *name);

// The column of trials.csv for what a scene made of a setting: shown_depth_difference. Free it.
char *shown_column(const char *setting);
// The same for whichever setting the trial's staircase drives.
#define STAIRCASE_SHOWN "staircase_shown"
// Its value in the trial `t`.
#define STAIRCASE_SHOWN_SQL                                                                        \
    "(SELECT value FROM trial_values v WHERE v.participant = t.participant AND v.attempt = "       \
    "t.attempt AND name = '" STAIRCASE_SHOWN "' AND kind = 'measure')"

typedef struct {
    const double *asked, *shown; // in each trial; NaN for a value that was shown as asked
    int trials, reversals;
    double low, high; // about the threshold of QUEST+
} StoredTrack;

// Why the track measured no threshold: "at maximum", "at minimum", "not shown" or "unsettled". NULL
// if it did. docs/thresholds.md gives the rules.
const char *track_problem(const StoredStaircase *staircase, const StoredTrack *track);
// Gives the store's SQL the function track_problem(rowid of thresholds). Tracks are judged when
// they are read, so that those of every release are judged alike.
void track_problem_declare(Store *store);
