#include "analysis/stats/contrasts.h"

#include <math.h>

Matrix *matrix_new(int rows, int columns) {
    Matrix *matrix = g_malloc0(sizeof(Matrix) + sizeof(double) * rows * columns);
    matrix->rows = rows;
    matrix->columns = columns;
    return matrix;
}

double dot_product(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static double normalise(double *row, int count) {
    double square = dot_product(row, row, count), length = sqrt(square);
    for (int i = 0; i < count && square > 0; i++)
        row[i] /= length;
    return square;
}

void matrix_orthonormalise(Matrix *matrix, double *squares) {
    for (int i = 0; i < matrix->rows; i++) {
        double *row = matrix_row(matrix, i);
        for (int j = 0; j < i; j++) {
            const double *earlier = matrix_row(matrix, j);
            double overlap = dot_product(row, earlier, matrix->columns);
            for (int k = 0; k < matrix->columns; k++)
                row[k] -= overlap * earlier[k];
        }
        double square = normalise(row, matrix->columns);
        if (squares)
            squares[i] = square;
    }
}

GArray *terms_of(const Dataset *data, FactorSet factors) {
    GArray *terms = g_array_new(FALSE, FALSE, sizeof(FactorSet));
    for (int size = 0; size <= data->factor_count; size++)
        for (FactorSet term = 0; term <= factors; term++) {
            bool valid = (term & ~factors) == 0 && __builtin_popcount(term) == size;
            for (int i = 0; valid && i < data->factor_count; i++)
                valid = !set_has(term, i) || data->factors[i].outer == NOT_NESTED ||
                        !set_has(term, data->factors[i].outer);
            if (valid)
                g_array_append_val(terms, term);
        }
    return terms;
}

static bool are_siblings(const DataFactor *factor, int a, int b) {
    return factor->outer == NOT_NESTED || factor->outer_level[a] == factor->outer_level[b];
}

// Helmert contrasts: each level against those before it, within its outer level if it has one.
// Weighting by the levels' numbers of cells keeps them orthogonal when nests differ in size.
static Matrix *factor_contrasts(const Dataset *data, int index, const Cell *cells, int cell_count) {
    const DataFactor *factor = &data->factors[index];
    g_autofree double *sizes = g_new0(double, factor->level_count);
    for (int i = 0; i < cell_count; i++)
        sizes[cells[i].level[index]]++;
    Matrix *contrasts = matrix_new(factor->level_count, cell_count);
    contrasts->rows = 0;
    for (int level = 1; level < factor->level_count; level++) {
        double before = 0;
        for (int earlier = 0; earlier < level; earlier++)
            before += are_siblings(factor, earlier, level) ? sizes[earlier] : 0;
        if (before == 0)
            continue;
        double *row = matrix_row(contrasts, contrasts->rows++);
        for (int i = 0; i < cell_count; i++) {
            int other = cells[i].level[index];
            if (other <= level && are_siblings(factor, other, level))
                row[i] = other == level ? -before : sizes[level];
        }
    }
    return contrasts;
}

static Matrix *row_products(const Matrix *a, const Matrix *b) {
    Matrix *products = matrix_new(a->rows * b->rows, a->columns);
    for (int i = 0; i < products->rows; i++)
        for (int j = 0; j < a->columns; j++)
            matrix_row(products, i)[j] =
                matrix_row(a, i / b->rows)[j] * matrix_row(b, i % b->rows)[j];
    return products;
}

Matrix *contrasts_of(const Dataset *data, FactorSet term, const Cell *cells, int cell_count) {
    Matrix *contrasts = matrix_new(1, cell_count);
    for (int i = 0; i < cell_count; i++)
        contrasts->at[i] = 1;
    for (int i = 0; i < data->factor_count; i++) {
        if (!set_has(term, i))
            continue;
        g_autofree Matrix *so_far = contrasts, *own = factor_contrasts(data, i, cells, cell_count);
        contrasts = row_products(so_far, own);
    }
    for (int i = 0; i < contrasts->rows; i++)
        normalise(matrix_row(contrasts, i), cell_count);
    return contrasts;
}
