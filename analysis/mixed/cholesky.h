// The blocked Cholesky factor of M = ΛᵀAΛ + I, the matrix of the penalised least squares problem.
// ΛΛᵀ is the covariance of the random effects, relative to the residual variance. On the columns of
// X, Λ is the identity and there is no penalty.
#pragma once

#include "analysis/mixed/crossproduct.h"

typedef struct {
    const Crossproduct *a;
    double **roots;   // each group's block of Λ, lower triangular; the caller fills them
    double *values;   // laid out as A is
    double *trailing; // the factor of the Schur complement, or else its inverse
    double *inverse;  // of M, wherever A is not zero; laid out as A is
    double *scratch;
    bool inverted;
} BlockedFactor;

// The arena keeps it.
BlockedFactor *factor_new(const Crossproduct *a, Arena *arena);
// Factors M, and gives its log determinant; NaN if rounding has left it singular.
double factor_update(BlockedFactor *factor);
// Replaces v by Λ M⁻¹ Λᵀ v.
void factor_solve(const BlockedFactor *factor, double *vector);
void factor_invert(BlockedFactor *factor);
// After factor_invert: the sum of a group's diagonal blocks of M⁻¹.
void factor_sum_inverse(const BlockedFactor *factor, int group, double *sum);
// After factor_invert: replaces the inverse by Λ M⁻¹ Λᵀ.
void factor_unscale_inverse(BlockedFactor *factor);

// Replaces a lower triangular matrix by its inverse.
void invert_lower(double *matrix, int size);
