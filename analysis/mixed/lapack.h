// The dense linear algebra of the mixed models, from OpenBLAS. Matrices are stored row by row, and
// a symmetric one by its upper triangle.
#pragma once

#include "base/error.h"

// Call it before any of the others.
bool lapack_load(GError **error);

// Replaces A by U, where A = UᵀU. False if A is not positive definite.
bool dense_cholesky(double *a, int size);
void dense_solve(const double *factor, int size, double *vector);
// Replaces the factor by the inverse of A.
void dense_invert(double *factor, int size);
// C += sign × AᵀA, for an A of `rows` by `size`.
void dense_add_crossproduct(double *c, int size, const double *a, int rows, double sign);
// product = A S, for a symmetric S.
void dense_times_symmetric(const double *a, int rows, const double *s, int size, double *product);
// y += scale × A x, or with `transposed` y += scale × Aᵀx.
void dense_add_product(double *y, double scale, const double *a, int rows, int columns,
                       bool transposed, const double *x);
// The eigenvalues in ascending order. Each row of A becomes an eigenvector.
void dense_eigen(double *a, int size, double *values);
// Replaces each of the `count` rows b of B by the x for which x A = b, and A by its LU factors.
bool dense_solve_general(double *a, int size, double *b, int count);

// Gram and Schmidt's step: takes the first `rank` rows of the orthonormal `basis` out of row
// `rank`, and scales that to length 1. `weights` gets the row in terms of all rank + 1 of them.
// False if the row depends on the others, by the tolerance of R's qr().
bool dense_extend_basis(double *basis, int rank, int length, double *weights);
