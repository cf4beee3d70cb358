// A mixed model's results as tables and sentences. The Findings must not outlive the model.
#pragma once

#include "analysis/methods/findings.h"
#include "analysis/mixed/inference.h"

Findings *mixed_fit_findings(MixedModel *model);
Findings *mixed_test_findings(MixedModel *model);
Findings *mixed_variance_findings(MixedModel *model);
Findings *mixed_coefficient_findings(MixedModel *model);

// Lists end with NULL.
typedef struct {
    const char *const *compared; // the cells of these factors; NULL for each fixed factor in turn
    const char *const *given;    // at each level of these; may be NULL
    bool simultaneous;           // contrasts also get Tukey's intervals, which are slow to find
} MeansRequest;

// On the response's scale.
Findings *mixed_mean_findings(MixedModel *model, MeansRequest request, GError **error);
// Every two cells, as mixed_comparison has them. Each table of cells is one family to adjust over.
Findings *mixed_contrast_findings(MixedModel *model, MeansRequest request, GError **error);
