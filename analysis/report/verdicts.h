// The planned tests of a study's hypotheses.
#pragma once

#include "analysis/report/estimator.h"

typedef struct {
    const Hypothesis *hypothesis;
    AnalysisQuery query; // the one that gave the estimate
    Estimator estimator;
    Estimate estimate;
    double null, margin; // on the estimate's scale
    double p, adjusted;  // NaN if there is no test
    GPtrArray *notes;    // without a test, the last says why
    bool of_trials;      // the measure is no question and no threshold
    bool scaled;         // it compares panes by their scores
    bool shrunk;         // those scores had no finite estimate, and were pulled together
} Verdict;

// A Verdict for each hypothesis of the latest plan. The report's arena keeps them.
GArray *verdicts_reach(Report *report);
