// Tests, marginal means and contrasts of a mixed model, as lmerTest, car and emmeans give them.
// The model keeps whatever these return.
#pragma once

#include "analysis/mixed/model.h"

// Type III. In a logistic model the statistic is Wald's χ², and df2 is infinite; else it is F. An
// effect that cannot be estimated has a df1 of 0, and NaN for the rest.
typedef struct {
    const char *effect; // such as "a:b"
    int df1;
    double df2, statistic, p;
} MixedTest;

GArray *mixed_tests(MixedModel *model); // of MixedTest

// On the model's scale, with a 95% interval and a two-sided test against 0, neither adjusted. `df`
// is Satterthwaite's, or infinite. All are NaN if it cannot be estimated.
typedef struct {
    double estimate, error, df, low, high, statistic, p;
} MixedEstimate;

// Of a column of design->fixed.
MixedEstimate mixed_coefficient(const MixedModel *model, int column);

// The cells of some factors, the last fastest. Each is averaged with equal weights over the levels
// of the other factors, with numbers at their means.
typedef struct {
    int count, factor_count;
    const char **factors; // ends with NULL
    const char **levels;  // factor_count for each cell
    double *functions;
} MarginalMeans;

// With no factor, gives the grand mean. Fails if one is no fixed factor of the model.
const MarginalMeans *mixed_means(MixedModel *model, const char *const *factors, GError **error);
MixedEstimate mixed_mean(const MixedModel *model, const MarginalMeans *means, int cell);
// The sum of the means, with a weight for each.
MixedEstimate mixed_contrast(const MixedModel *model, const MarginalMeans *means,
                             const double *weights);
