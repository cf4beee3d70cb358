// A study's staircases, read back from its design, and whether each track measured a threshold.
#pragma once

#include "base/arena.h"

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
