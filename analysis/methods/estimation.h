// Estimates with their intervals, whether or not they are significant.
#pragma once

#include "analysis/methods/findings.h"
#include "analysis/stats/estimates.h"

typedef struct {
    const Contrast *contrasts; // without any, every two levels of each factor
    int contrast_count;
    bool means;    // of each level, in place of comparisons
    double chance; // what the means are tested against, or NaN
    double margin; // or NaN; a ratio, with `log`
    bool log, proportion;
    int resamples; // 0 for t intervals
    guint64 seed;
} EstimateRequest;

Findings *estimate_findings(const Dataset *data, const EstimateRequest *request, GError **error);
