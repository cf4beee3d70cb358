// Maximises a mixed model's likelihood: REML for a linear one, Laplace's approximation for a
// logistic one. Everything here is in terms of orthonormal columns.
#pragma once

#include "analysis/mixed/crossproduct.h"

// The coefficients of one random term, which may correlate: some of a group's columns.
typedef struct {
    int group, first, width;
} CovarianceBlock;

typedef struct {
    int rows, rank;
    const double *basis;       // of X: `rank` orthonormal vectors, one after the other
    const ColumnGroup *groups; // of Z, with columns whose mean square is 1
    const CovarianceBlock *blocks;
    int group_count, block_count;
    const double *response;
    const double *trials;  // of which `response` counts the successes; NULL for a linear model
    bool stop_if_singular; // the caller has no use for such a fit
} LikelihoodProblem;

typedef enum {
    FIT_CONVERGED,
    FIT_NOT_CONVERGED,
    FIT_SEPARATED,
    FIT_EXACT, // no residual variance is left
} FitStatus;

typedef struct {
    FitStatus status;
    int separated_rows, separated_example; // whose outcome the fixed effects predict for certain
    double deviance, sigma;
    bool singular;
    bool other_optimum;                // some start led to a worse one
    double **covariances;              // of each block, relative to the residual variance
    double *coefficients, *covariance; // of the fixed effects
    // How that covariance changes with one standard error of each independent direction of the
    // variance parameters, for Satterthwaite's degrees of freedom.
    double *changes;
    int change_count;
} LikelihoodFit;

// A relative variance below this counts as zero.
#define NEGLIGIBLE_VARIANCE 1e-7

// The arena keeps the results. It fails only if the model is too large.
bool likelihood_maximise(const LikelihoodProblem *problem, LikelihoodFit *fit, Arena *arena,
                         GError **error);
