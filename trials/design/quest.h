// QUEST+ (Watson 2017). It keeps a posterior over a grid of psychometric functions, and shows the
// level after which that posterior is expected to have the least entropy.
//
// Levels and thresholds are positions on the staircase's scale: values, or their logarithms.
#pragma once

#include "base/arena.h"
#include "base/sigmoid.h"

#include <stdbool.h>

// These bound the time to choose a level.
enum {
    QUEST_MOST_FUNCTIONS = 50000,
    QUEST_MOST_CELLS = 2500000 // levels times functions
};

typedef enum {
    QUEST_THRESHOLD,
    QUEST_SLOPE,
    QUEST_GUESS,
    QUEST_LAPSE,
    QUEST_PARAMETERS,
} QuestParameter;

#define QUEST_PARAMETER_NAMES "threshold", "slope", "guess", "lapse"

typedef struct {
    const double *values, *weights; // the weights need not sum to 1
    int count;
} Prior;

typedef struct QuestFunction QuestFunction;

typedef struct {
    Sigmoid sigmoid;
    int easier;    // +1 if answers improve with the level, else -1
    double target; // the share right at the threshold; 0 for halfway up each function
    Prior priors[QUEST_PARAMETERS];
    const double *levels;
    int level_count;

    // From quest_tabulate.
    int function_count;
    const QuestFunction *functions;
    const double *prior;
    const float *right, *entropy; // of the answer, for each level and then each function
} Quest;

void quest_tabulate(Quest *quest, Arena *arena);

// A posterior has a probability for each function, and starts as a copy of the prior.
void quest_update(const Quest *quest, double *posterior, double level, bool right);
// The index of the next level.
int quest_choose(const Quest *quest, const double *posterior);

typedef struct {
    double mean, deviation;
} Belief;

Belief quest_belief(const Quest *quest, const double *posterior, QuestParameter parameter);
