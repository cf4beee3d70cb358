#include "analysis/stats/small_matrix.h"

#include <math.h>

bool small_matrix_factor(double *matrix, int n) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) {
            double rest = matrix[i * n + j];
            for (int k = 0; k < j; k++)
                rest -= matrix[i * n + k] * matrix[j * n + k];
            if (i == j && !(rest > 0))
                return false;
            matrix[i * n + j] = i == j ? sqrt(rest) : rest / matrix[j * n + j];
        }
    return true;
}

void small_matrix_solve(const double *factor, int n, double *vector) {
    for (int i = 0; i < n; i++) {
        for (int k = 0; k < i; k++)
            vector[i] -= factor[i * n + k] * vector[k];
        vector[i] /= factor[i * n + i];
    }
    for (int i = n; i-- > 0;) {
        vector[i] /= factor[i * n + i];
        for (int k = 0; k < i; k++)
            vector[k] -= factor[i * n + k] * vector[i];
    }
}
