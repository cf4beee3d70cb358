// Contrasts and means of participants' values, with their intervals and tests.
#pragma once

#include "analysis/data/dataset.h"
#include "analysis/data/outliers.h"
#include "db/hypothesis.h"

// Without variance to go by, the error is NaN, and so are its intervals and tests.
typedef struct {
    double value, error, freedom;
} Estimate;

// Every group counts alike, as in the type III ANOVA. A contrast between groups gets Welch's error
// unless it is `pooled`. All NaN if the data lacks one of its levels.
Estimate estimate_contrast(const Dataset *data, const Contrast *contrast, bool pooled);
// The 95% BCa interval, from participants who are drawn again within their groups.
Range estimate_bootstrap(const Dataset *data, const Contrast *contrast, int resamples,
                         guint64 seed);

Range estimate_interval(Estimate estimate, double confidence);
// The margin is on the estimate's scale.
double estimate_p(Estimate estimate, Prediction prediction, double null, double margin);

// What a mean can be.
typedef struct {
    double least, most;
    bool proportion;
} Bounds;

// From 0 up, unless a value is negative.
Bounds dataset_bounds(const Dataset *data, bool proportion);
// A mean's 95% interval: Wilson's for a proportion, and else t's unless that leaves the bounds.
Range mean_interval(Estimate mean, Bounds bounds);
// The part of an interval that a contrast of proportions can reach.
Range proportion_limits(Range interval, const Contrast *contrast);
