// What the report's estimates come from: the mixed model, or else the participants' means.
#pragma once

#include "analysis/mixed/inference.h"
#include "analysis/mixed/selection.h"
#include "analysis/report/report.h"
#include "analysis/stats/estimates.h"

typedef struct {
    MixedModel *model; // or else:
    const Dataset *data;
    bool log, proportion;
} Estimator;

// The default model of single trials. NULL if the rows are no trials; or if it cannot be fitted,
// which `notes` then says. The arena keeps it. One in the report's own arena also serves every
// later request for the same model.
MixedModel *report_fit(Report *report, const MixedRequest *request, Arena *arena, GPtrArray *notes);

// On the model's scale. All NaN if it cannot be estimated.
Estimate estimator_contrast(const Estimator *estimator, const Contrast *contrast);
// From that scale to a ratio, an odds ratio, a difference or a mean.
double estimator_shown(const Estimator *estimator, const Contrast *contrast, double value);
Range estimator_interval(const Estimator *estimator, const Contrast *contrast, Estimate estimate,
                         double confidence);
// "ratio", "odds ratio" or "difference".
const char *estimator_comparison_name(const Estimator *estimator);
// Such as "t(7) = 2.31" or "z = 2.31".
const char *estimate_statistic(Estimate estimate, double null, Arena *arena);
