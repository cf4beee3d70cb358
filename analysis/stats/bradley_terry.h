// The Bradley-Terry model: an item is chosen from those on offer in proportion to its worth. With
// more than two on offer, that is Luce's choice rule.
#pragma once

#include <stdbool.h>

enum {
    MOST_ON_OFFER = 6,
    FEW_JUDGES = 8, // with fewer, an error is never less than for independent choices
    MOST_SCALED_ITEMS = 1000
};

typedef struct {
    int items[MOST_ON_OFFER]; // the chosen one first
    int count;
    int judge; // each judge's choices come together
} Preference;

typedef enum {
    SCALING_EXACT,
    // Some items never lost to the others, so their lead has no finite estimate. Every pair that
    // met then gets 1 / 2(items - 1) of a win each way.
    SCALING_SHRUNK,
    SCALING_DISCONNECTED, // some were never compared with the others, even indirectly: no scores
} ScalingOutcome;

// Fills in the logarithms of the worths, with mean 0, and their standard errors. With several
// judges these are sandwich errors, which allow for judges who differ and each choose many times.
ScalingOutcome bradley_terry_fit(const Preference *choices, int count, int items, double *scores,
                                 double *errors);
// The same for one weighted sum of the scores, whose weights sum to 0.
ScalingOutcome bradley_terry_contrast(const Preference *choices, int count, int items,
                                      const double *weights, double *value, double *error);
