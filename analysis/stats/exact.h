// Exact rank tests of two conditions, in which values may tie.
#pragma once

#include "analysis/data/dataset.h"

typedef struct {
    double p;          // two-sided; NaN if the data has no such test
    int higher, lower; // in a sign test, those whose first value is so
} ExactTest;

// The sign test of two within cells, which is Friedman's test exactly. Without within cells, the
// rank-sum test of two groups of up to 100 people together.
ExactTest exact_test(const Dataset *data);
