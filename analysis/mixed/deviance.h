// A mixed model's deviance, −2 log likelihood, as a function of its parameters: the lower triangles
// θ of the blocks' Cholesky factors and, in a logistic model, then the fixed coefficients.
#pragma once

#include "analysis/mixed/cholesky.h"

// Where one θ lies in its group's root.
typedef struct {
    int group, row, column;
} RootEntry;

typedef struct {
    int rows, rank;
    const double *basis, *trials; // `trials` is NULL in a linear model
    const double *response;       // in a linear model, orthogonal to the basis
    Crossproduct *a;              // with X in a linear model, without it in a logistic one
    const RootEntry *entries;
    int entry_count, random_groups;

    // The rest is filled here, for the point that was evaluated last.
    BlockedFactor *factor;
    double **roots;
    double **slopes; // of the deviance, by each group's covariance
    double *effects; // the modes of the random effects; in a linear model then the fixed ones
    double *scores;  // Zᵀ times the residuals
    double *sums, *work;
    double squares;  // of the response; in a logistic model, the penalised deviance
    double variance; // of the residuals
    double *predictor, *weights, *residuals, *row_work; // of a logistic model
} Deviance;

// Completes one whose first part has been set.
void deviance_prepare(Deviance *deviance, Arena *arena);
double deviance_evaluate(Deviance *deviance, const double *point, double *gradient);
// The average of the observed and the expected Hessian, which takes no further factorisation.
void deviance_information(Deviance *deviance, double *hessian);

// The logistic function.
double logistic(double predictor);
