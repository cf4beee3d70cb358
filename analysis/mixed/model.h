// A fitted mixed model. docs/mixed-models.md gives the methods.
//
//     g_autoptr(MixedModel) model = mixed_fit_frame(frame, &(MixedRequest){query}, error);
//     GArray *tests = mixed_tests(model);
//     const MarginalMeans *means = mixed_means(model, NAMES("technique"), error);
//     MixedEstimate first_two = mixed_contrast(model, means, (double[]){1, -1, 0});
//     double ratio = mixed_comparison(model, first_two.estimate);
//
// maximal.h has the first of these, inference.h the others, and tables.h makes Findings of them.
#pragma once

#include "analysis/mixed/design.h"

typedef struct {
    const DataFrame *frame;
    const char *formula;
    bool binomial;
    double log_likelihood; // the restricted one, in a linear model
    LikelihoodFit fit;     // always one that has converged
    const ModelDesign *design;
    GPtrArray *notes;
    struct Estimability *estimability; // made on first use
    Arena *arena;                      // keeps all that is derived from the model
} MixedModel;

// Borrows the frame. A model that does not converge, or whose outcomes are separated, is an input
// error that says so. With `regular`, so is a singular one. `error` must not be NULL.
MixedModel *mixed_fit(const DataFrame *frame, const char *text, bool binomial, bool regular,
                      GError **error);
void mixed_free(MixedModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MixedModel, mixed_free)

// The covariance of a random term's coefficients. Free it with g_free.
double *mixed_covariance(const MixedModel *model, int term);
// The fixed factor in which this one is nested, or -1. Both are the formula's variables.
int mixed_outer_factor(const MixedModel *model, int variable);
Term mixed_fixed_factors(const MixedModel *model);

// From the model's scale to the response's: undoes a logarithm, a square root or the logit.
double mixed_response(const MixedModel *model, double value);
// A difference on the model's scale as mixed_comparison_name has it.
double mixed_comparison(const MixedModel *model, double difference);
// "ratio", "odds ratio", or else "difference", which stays on the model's scale.
const char *mixed_comparison_name(const MixedModel *model);
// The response without the transform that mixed_response undoes.
const char *mixed_response_name(const MixedModel *model);
