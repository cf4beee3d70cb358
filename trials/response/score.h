// An answer with its named measures, such as `correct` (0 or 1) or `error_distance`.
#pragma once

#include <stdbool.h>

enum {
    MOST_MEASURES = 16
};

typedef struct {
    const char *answer; // as stored
    struct {
        const char *name; // its column in the export
        double value;
    } measures[MOST_MEASURES];
    int count;
} Score;

// Adds or replaces a measure. The name must outlive the score.
void score_set(Score *score, const char *name, double value);
// These two take NULL for a trial without an answer.
double score_get(const Score *score, const char *name); // NaN if it has none
bool score_correct(const Score *score);
