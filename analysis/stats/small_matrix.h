// Small symmetric positive definite systems. Matrices are n × n, row by row.
#pragma once

#include <stdbool.h>

// Replaces the lower triangle by its Cholesky factor. False if the matrix is not positive definite.
bool small_matrix_factor(double *matrix, int n);
// Replaces the right-hand side by the solution.
void small_matrix_solve(const double *factor, int n, double *vector);
