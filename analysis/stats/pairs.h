// Comparisons between every two levels of one factor, averaged over the other factors.
#pragma once

#include "analysis/stats/summary.h"

// For a within factor: the paired t, dz and Wilcoxon's signed-rank V. For a between factor: Welch's
// t, Cohen's d and Mann and Whitney's U. A test that has no variance to go by is NaN.
typedef struct {
    int a, b; // levels
    Summary of_a, of_b;
    double difference, low, high;
    double t, freedom, p, p_holm, size;
    double p_tukey;
    double rank_statistic, rank_p, rank_p_holm;
} Pair;

// The data must have passed dataset_check_testable.
GArray *pairs_of(const Dataset *data, int factor);
