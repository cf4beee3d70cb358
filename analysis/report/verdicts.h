// The planned tests of a study's hypotheses.
#pragma once

#include "analysis/report/estimator.h"

typedef struct {
    const Hypothesis *hypothesis;
    AnalysisQuery query;
    Estimator estimator;
    Estimate estimate;
    double null, margin; // on the estimate's scale
    double p, adjusted;  // NaN if there is no test
    GPtrArray *notes;    // without a test, the last says why
    bool scaled;         // it compares panes by their scores
} Verdict;

// A Verdict for each hypothesis of the latest plan. The report's arena keeps them.
GArray *verdicts_reach(Report *report);
