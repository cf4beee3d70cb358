// With the leading blocks Mⱼ = LⱼLⱼᵀ, their cross matrices Bⱼ and Kⱼ = Lⱼ⁻¹Bⱼ, the trailing part
// has the Schur complement S = M₂₂ − Σ KⱼᵀKⱼ, which is dense. A leading strip keeps Lⱼ⁻¹ and Kⱼ,
// and its part of the inverse is
//
//     own = Lⱼ⁻ᵀ (I + Kⱼ S⁻¹ Kⱼᵀ) Lⱼ⁻¹      cross = −Lⱼ⁻ᵀ Kⱼ S⁻¹
//
// So the work grows linearly with the levels of the largest grouping factor.
#include "analysis/mixed/cholesky.h"

#include "analysis/mixed/lapack.h"

#include <math.h>
#include <string.h>

BlockedFactor *factor_new(const Crossproduct *a, Arena *arena) {
    BlockedFactor *factor = arena_array(arena, BlockedFactor, 1);
    *factor = (BlockedFactor){a,
                              arena_array(arena, double *, a->group_count),
                              arena_array(arena, double, a->value_count),
                              arena_array(arena, double, (size_t)a->trailing * a->trailing),
                              arena_array(arena, double, a->value_count),
                              arena_array(arena, double, a->trailing)};
    for (int g = 0; g < a->group_count; g++)
        factor->roots[g] = arena_array(arena, double, a->groups[g].width * a->groups[g].width);
    return factor;
}

// Replaces the `size` rows of B by L B, or by LᵀB. Its rows lie `down` apart, its columns `across`.
static inline void lower_times(const double *lower, int size, bool transposed, double *b,
                               size_t down, int columns, size_t across) {
    for (int step = 0; step < size; step++) {
        int i = transposed ? step : size - 1 - step;
        double *restrict row = b + i * down;
        for (int k = 0; k < columns; k++)
            row[k * across] *= lower[i * size + i];
        for (int j = transposed ? i + 1 : 0; j < (transposed ? size : i); j++) {
            double weight = transposed ? lower[j * size + i] : lower[i * size + j];
            const double *restrict other = b + j * down;
            for (int k = 0; k < columns; k++)
                row[k * across] += weight * other[k * across];
        }
    }
}

// The same with Λ, on the `count` of its columns that start at `first` or are listed.
static inline void root_times(const BlockedFactor *factor, bool transposed, int first,
                              const int *list, int count, double *b, size_t down, int columns,
                              size_t across) {
    for (int i = 0; i < count;) {
        const ColumnGroup *group = factor->a->group_of[first + (list ? list[i] : i)];
        if (group->fixed)
            return;
        lower_times(factor->roots[group - factor->a->groups], group->width, transposed,
                    b + i * down, down, columns, across);
        i += group->width;
    }
}

// Replaces a strip of B by that of ΛᵀBΛ, or else of ΛBΛᵀ.
static void scale_strip(const BlockedFactor *factor, const Strip *strip, bool transposed,
                        double *b) {
    double *own = b + strip->own, *cross = b + strip->cross;
    int size = strip->size, reach = strip->reach;
    root_times(factor, transposed, strip->first, NULL, size, own, size, size, 1);
    root_times(factor, transposed, strip->first, NULL, size, own, 1, size, size);
    root_times(factor, transposed, strip->first, NULL, size, cross, reach, reach, 1);
    root_times(factor, transposed, factor->a->leading, strip->columns, reach, cross, 1, size,
               reach);
}

void invert_lower(double *matrix, int size) {
    for (int i = 0; i < size; i++) {
        double *row = matrix + (size_t)i * size, pivot = 1 / row[i];
        for (int j = 0; j < i; j++) {
            double sum = 0;
            for (int k = j; k < i; k++)
                sum += row[k] * matrix[(size_t)k * size + j];
            row[j] = -sum * pivot;
        }
        row[i] = pivot;
    }
}

// Replaces a block by the inverse of its lower factor, and gives its log determinant. Most blocks
// are far too small to repay a call of LAPACK.
static double factor_block(double *block, int size) {
    double log_determinant = 0;
    for (int i = 0; i < size; i++) {
        double *row = block + (size_t)i * size;
        for (int j = 0; j <= i; j++) {
            const double *earlier = block + (size_t)j * size;
            for (int k = 0; k < j; k++)
                row[j] -= row[k] * earlier[k];
            row[j] = j < i ? row[j] / earlier[j] : sqrt(row[j]);
        }
        log_determinant += 2 * log(row[i]);
    }
    invert_lower(block, size);
    return log_determinant;
}

static void subtract_sparse(BlockedFactor *factor, const Strip *strip) {
    const int *columns = strip->columns;
    for (int i = 0; i < strip->size; i++) {
        const double *restrict k = factor->values + strip->cross + (size_t)i * strip->reach;
        for (int j = 0; j < strip->reach; j++) {
            double *restrict row = factor->trailing + (size_t)columns[j] * factor->a->trailing;
            for (int l = j; l < strip->reach; l++)
                row[columns[l]] -= k[j] * k[l];
        }
    }
}

static void add_to_trailing(BlockedFactor *factor, const Strip *strip) {
    int first = strip->first - factor->a->leading;
    for (int i = 0; i < strip->size; i++) {
        double *row = factor->trailing + (size_t)(first + i) * factor->a->trailing;
        for (int j = i; j < strip->size; j++)
            row[first + j] += factor->values[strip->own + (size_t)i * strip->size + j];
        for (int j = 0; j < strip->reach; j++)
            row[strip->columns[j]] += factor->values[strip->cross + (size_t)i * strip->reach + j];
    }
}

double factor_update(BlockedFactor *factor) {
    const Crossproduct *a = factor->a;
    size_t side = a->trailing;
    memcpy(factor->values, a->values, sizeof *a->values * a->value_count);
    for (size_t i = 0; i < side; i++)
        memset(factor->trailing + i * side + i, 0, sizeof(double) * (side - i));
    factor->inverted = false;
    double log_determinant = 0;
    for (const Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++) {
        double *own = factor->values + strip->own;
        scale_strip(factor, strip, true, factor->values);
        for (int i = 0; i < strip->size && !a->group_of[strip->first]->fixed; i++)
            own[(size_t)i * strip->size + i]++;
        if (strip->first >= a->leading) {
            add_to_trailing(factor, strip);
            continue;
        }
        log_determinant += factor_block(own, strip->size);
        lower_times(own, strip->size, false, factor->values + strip->cross, strip->reach,
                    strip->reach, 1);
        if (!a->dense)
            subtract_sparse(factor, strip);
    }
    if (a->dense)
        dense_add_crossproduct(factor->trailing, a->trailing, factor->values, a->leading, -1);
    if (!dense_cholesky(factor->trailing, a->trailing))
        return NAN;
    for (size_t i = 0; i < side; i++)
        log_determinant += 2 * log(factor->trailing[i * side + i]);
    return log_determinant;
}

// Takes Kᵀ times the leading part from the trailing part, or else K times that from this.
static void eliminate(const BlockedFactor *factor, bool forward, double *vector) {
    const Crossproduct *a = factor->a;
    double *trailing = vector + a->leading;
    if (a->dense) {
        dense_add_product(forward ? trailing : vector, -1, factor->values, a->leading, a->trailing,
                          forward, forward ? vector : trailing);
        return;
    }
    for (const Strip *strip = a->strips; strip < a->strips + a->leading_strips; strip++)
        for (int i = 0; i < strip->size; i++) {
            const double *k = factor->values + strip->cross + (size_t)i * strip->reach;
            double value = vector[strip->first + i];
            for (int j = 0; j < strip->reach && forward; j++)
                trailing[strip->columns[j]] -= k[j] * value;
            for (int j = 0; j < strip->reach && !forward; j++)
                value -= k[j] * trailing[strip->columns[j]];
            vector[strip->first + i] = value;
        }
}

void factor_solve(const BlockedFactor *factor, double *vector) {
    const Crossproduct *a = factor->a;
    const Strip *end = a->strips + a->leading_strips;
    double *trailing = vector + a->leading;
    root_times(factor, true, 0, NULL, a->leading + a->trailing, vector, 1, 1, 1);
    for (const Strip *strip = a->strips; strip < end; strip++)
        lower_times(factor->values + strip->own, strip->size, false, vector + strip->first, 1, 1,
                    1);
    eliminate(factor, true, vector);
    if (factor->inverted) {
        dense_times_symmetric(trailing, 1, factor->trailing, a->trailing, factor->scratch);
        memcpy(trailing, factor->scratch, sizeof *trailing * a->trailing);
    } else {
        dense_solve(factor->trailing, a->trailing, trailing);
    }
    eliminate(factor, false, vector);
    for (const Strip *strip = a->strips; strip < end; strip++)
        lower_times(factor->values + strip->own, strip->size, true, vector + strip->first, 1, 1, 1);
    root_times(factor, false, 0, NULL, a->leading + a->trailing, vector, 1, 1, 1);
}

// K S⁻¹, on the columns that the strip reaches.
static void multiply_sparse(BlockedFactor *factor, const Strip *strip) {
    const int *columns = strip->columns;
    for (size_t i = 0; i < (size_t)strip->size; i++) {
        const double *restrict k = factor->values + strip->cross + i * strip->reach;
        double *restrict product = factor->inverse + strip->cross + i * strip->reach;
        memset(product, 0, sizeof *product * strip->reach);
        for (int j = 0; j < strip->reach; j++) {
            const double *row = factor->trailing + (size_t)columns[j] * factor->a->trailing;
            double sum = row[columns[j]] * k[j];
            for (int l = j + 1; l < strip->reach; l++) {
                sum += row[columns[l]] * k[l];
                product[l] += row[columns[l]] * k[j];
            }
            product[j] += sum;
        }
    }
}

static void invert_leading(BlockedFactor *factor, const Strip *strip) {
    size_t size = strip->size, reach = strip->reach;
    const double *lower = factor->values + strip->own, *k = factor->values + strip->cross;
    double *own = factor->inverse + strip->own, *cross = factor->inverse + strip->cross;
    if (!factor->a->dense)
        multiply_sparse(factor, strip);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++) {
            double sum = i == j;
            for (size_t l = 0; l < reach; l++)
                sum += cross[i * reach + l] * k[j * reach + l];
            own[i * size + j] = own[j * size + i] = sum;
        }
    lower_times(lower, strip->size, true, own, size, strip->size, 1);
    lower_times(lower, strip->size, true, own, 1, strip->size, size);
    lower_times(lower, strip->size, true, cross, reach, strip->reach, 1);
    for (size_t i = 0; i < size * reach; i++)
        cross[i] = -cross[i];
}

static void copy_from_trailing(BlockedFactor *factor, const Strip *strip) {
    size_t first = strip->first - factor->a->leading, size = strip->size;
    double *own = factor->inverse + strip->own;
    for (size_t i = 0; i < size; i++) {
        const double *row = factor->trailing + (first + i) * factor->a->trailing;
        for (size_t j = i; j < size; j++)
            own[i * size + j] = own[j * size + i] = row[first + j];
        for (int j = 0; j < strip->reach; j++)
            factor->inverse[strip->cross + i * strip->reach + j] = row[strip->columns[j]];
    }
}

void factor_invert(BlockedFactor *factor) {
    const Crossproduct *a = factor->a;
    dense_invert(factor->trailing, a->trailing);
    factor->inverted = true;
    if (a->dense)
        dense_times_symmetric(factor->values, a->leading, factor->trailing, a->trailing,
                              factor->inverse);
    for (const Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++)
        (strip->first < a->leading ? invert_leading : copy_from_trailing)(factor, strip);
}

void factor_sum_inverse(const BlockedFactor *factor, int group, double *sum) {
    const Crossproduct *a = factor->a;
    int width = a->groups[group].width;
    memset(sum, 0, sizeof *sum * width * width);
    for (const Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++)
        for (int at = 0; at < strip->size; at += a->group_of[strip->first + at]->width)
            for (int i = 0; i < width && a->group_of[strip->first + at] == &a->groups[group]; i++)
                for (int j = 0; j < width; j++)
                    sum[i * width + j] +=
                        factor->inverse[strip->own + (size_t)(at + i) * strip->size + at + j];
}

void factor_unscale_inverse(BlockedFactor *factor) {
    for (int i = 0; i < factor->a->strip_count; i++)
        scale_strip(factor, &factor->a->strips[i], false, factor->inverse);
}
