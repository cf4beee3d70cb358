// With Σ = ΛΛᵀ, the residuals r and the scores g = Zᵀr, the two deviances and their slopes are
//
//     linear:    log|M| + ν (1 + log(2πσ²))          ∂/∂Σ = ZᵀPZ − ggᵀ/σ²
//     logistic:  log|M| − 2 log p(y | b) + bᵀΣ⁻¹b    ∂/∂Σ = ZᵀPZ − ggᵀ + (fgᵀ + gfᵀ)/2
//
// where ν = n − p, σ² is the penalised sum of squares over ν, and ΛᵀZᵀPZΛ = I − M⁻¹. A group's
// slope is the sum of these diagonal blocks over its levels, and ∂/∂Λ = 2 (∂/∂Σ) Λ.
//
// f = Zᵀe carries the dependence of the logistic weights w on the modes: with the leverages h and
// c = h ∂w/∂η, it has e = c − WZΛM⁻¹ΛᵀZᵀc, and then ∂/∂β = Xᵀ(e − 2r).
#include "analysis/mixed/deviance.h"

#include "analysis/mixed/lapack.h"
#include "analysis/stats/contrasts.h"

#include <math.h>
#include <string.h>

enum {
    MOST_MODE_STEPS = 100
};

static int column_count(const Deviance *d) {
    return d->a->leading + d->a->trailing;
}

void deviance_prepare(Deviance *d, Arena *arena) {
    d->factor = factor_new(d->a, arena);
    d->roots = arena_array(arena, double *, d->random_groups);
    d->slopes = arena_array(arena, double *, d->random_groups);
    for (int g = 0; g < d->random_groups; g++) {
        d->roots[g] = arena_array(arena, double, d->a->groups[g].width * d->a->groups[g].width);
        d->slopes[g] = arena_array(arena, double, d->a->groups[g].width * d->a->groups[g].width);
    }
    double **by_column[] = {&d->effects, &d->scores, &d->sums, &d->work};
    double **by_row[] = {&d->predictor, &d->weights, &d->residuals, &d->row_work};
    for (int i = 0; i < 4; i++) {
        *by_column[i] = arena_array(arena, double, column_count(d));
        *by_row[i] = arena_array(arena, double, d->trials ? d->rows : 0);
    }
    d->variance = 1;
    if (d->trials)
        return;
    crossproduct_fill(d->a, NULL);
    columns_sum(d->a, d->response, d->sums);
    d->squares = dot_product(d->response, d->response, d->rows);
}

// The slopes need the inverse of the root, so the factor gets that of Σ plus a trace of variance.
static void set_roots(Deviance *d, const double *point) {
    for (int i = 0; i < d->entry_count; i++) {
        RootEntry entry = d->entries[i];
        d->roots[entry.group][entry.row * d->a->groups[entry.group].width + entry.column] =
            point[i];
    }
    for (int g = 0; g < d->random_groups; g++) {
        size_t width = d->a->groups[g].width;
        double *root = d->factor->roots[g];
        for (size_t i = 0; i < width; i++)
            for (size_t j = 0; j <= i; j++) {
                double sum =
                    dot_product(d->roots[g] + i * width, d->roots[g] + j * width, (int)width);
                sum = (i == j ? sum * (1 + 1e-11) + 1e-10 : sum) -
                      dot_product(root + i * width, root + j * width, (int)j);
                root[i * width + j] = i == j ? sqrt(sum) : sum / root[j * width + j];
            }
    }
}

// Adds scale × (xyᵀ + yxᵀ) / 2 to the slopes, level by level.
static void add_outer_products(Deviance *d, double scale, const double *x, const double *y) {
    for (int g = 0; g < d->random_groups; g++) {
        const ColumnGroup *group = &d->a->groups[g];
        for (const int *at = group->start; at < group->start + group->levels; at++)
            for (int i = 0; i < group->width; i++)
                for (int j = 0; j < group->width; j++)
                    d->slopes[g][i * group->width + j] +=
                        scale / 2 * (x[*at + i] * y[*at + j] + y[*at + i] * x[*at + j]);
    }
}

// The part of the slopes that both families share.
static void start_slopes(Deviance *d) {
    factor_invert(d->factor);
    for (int g = 0; g < d->random_groups; g++) {
        int width = d->a->groups[g].width, size = width * width;
        g_autofree double *inverse = g_memdup2(d->factor->roots[g], sizeof(double) * size);
        g_autofree double *half = g_new0(double, size);
        double *slope = d->slopes[g];
        invert_lower(inverse, width);
        factor_sum_inverse(d->factor, g, slope);
        for (int i = 0; i < size; i++)
            for (int k = 0; k < width; k++)
                half[i] +=
                    ((i / width == k) * d->a->groups[g].levels - slope[i / width * width + k]) *
                    inverse[k * width + i % width];
        memset(slope, 0, sizeof *slope * size);
        for (int i = 0; i < size; i++)
            for (int k = 0; k < width; k++)
                slope[i] += inverse[k * width + i / width] * half[k * width + i % width];
    }
    add_outer_products(d, -1 / d->variance, d->scores, d->scores);
}

static double evaluate_linear(Deviance *d) {
    int count = column_count(d), freedom = d->rows - d->rank;
    double log_determinant = factor_update(d->factor);
    if (isnan(log_determinant))
        return NAN;
    memcpy(d->effects, d->sums, sizeof(double) * count);
    factor_solve(d->factor, d->effects);
    d->variance = (d->squares - dot_product(d->sums, d->effects, count)) / freedom;
    crossproduct_multiply(d->a, d->effects, d->scores);
    for (int i = 0; i < count; i++)
        d->scores[i] = d->sums[i] - d->scores[i];
    start_slopes(d);
    return d->variance > 0 ? log_determinant + freedom * (1 + log(2 * G_PI * d->variance)) : NAN;
}

double logistic(double predictor) {
    return 1 / (1 + exp(-predictor));
}

// Sets the weights and residuals for the predictor, and gives −2 log p(y | b).
static double update_rows(Deviance *d) {
    double sum = 0, product = 1;
    for (int i = 0; i < d->rows; i++) {
        double predictor = d->predictor[i], odds = exp(-fabs(predictor)), likelier = 1 / (1 + odds);
        d->weights[i] = d->trials[i] * odds * likelier * likelier;
        d->residuals[i] = d->response[i] - d->trials[i] * (predictor < 0 ? odds : 1) * likelier;
        sum += (predictor > 0 ? d->trials[i] - d->response[i] : -d->response[i]) * predictor;
        // One logarithm serves a few hundred rows.
        if (d->trials[i] == 1)
            product *= 1 + odds;
        else
            sum += d->trials[i] * log1p(odds);
        if (product > 1e100) {
            sum += log(product);
            product = 1;
        }
    }
    return 2 * (sum + log(product));
}

// The modes are held as b = Σv, so that the penalty is vᵀb and needs no inverse. At the mode v = g.
static double penalised_deviance(Deviance *d, const double *fixed, const double *v) {
    for (int g = 0; g < d->random_groups; g++) {
        const ColumnGroup *group = &d->a->groups[g];
        const double *root = d->factor->roots[g];
        size_t width = group->width;
        for (const int *at = group->start; at < group->start + group->levels; at++) {
            double *b = d->effects + *at;
            memset(b, 0, sizeof *b * width);
            for (size_t j = 0; j < width; j++) {
                double u = 0;
                for (size_t i = j; i < width; i++)
                    u += root[i * width + j] * v[*at + i];
                for (size_t i = j; i < width; i++)
                    b[i] += root[i * width + j] * u;
            }
        }
    }
    memcpy(d->predictor, fixed, sizeof *fixed * d->rows);
    columns_add_product(d->a, d->effects, d->predictor);
    return update_rows(d) + dot_product(v, d->effects, column_count(d));
}

// The modes of the last point's linearised model, under the new parameters.
static void guess_modes(Deviance *d, const double *fixed, double *v) {
    for (int i = 0; i < d->rows; i++)
        d->row_work[i] = d->weights[i] * (d->predictor[i] - fixed[i]) + d->residuals[i];
    columns_sum(d->a, d->row_work, v);
    memcpy(d->work, v, sizeof *v * column_count(d));
    factor_update(d->factor);
    factor_solve(d->factor, d->work);
    crossproduct_multiply(d->a, d->work, d->scores);
    for (int i = 0; i < column_count(d); i++)
        v[i] -= d->scores[i];
}

// Penalised iteratively reweighted least squares. Gives the deviance.
static double find_modes(Deviance *d, const double *fixed) {
    int count = column_count(d);
    g_autofree double *step = g_new(double, count), *product = g_new(double, count);
    double *v = d->sums;
    guess_modes(d, fixed, v);
    double value = penalised_deviance(d, fixed, v);
    // After a long move, the guess may be worse than zero.
    if (!(value < 2 * d->squares)) {
        memset(v, 0, sizeof *v * count);
        value = penalised_deviance(d, fixed, v);
    }
    for (int iteration = 0; iteration < MOST_MODE_STEPS; iteration++) {
        crossproduct_fill(d->a, d->weights);
        double log_determinant = factor_update(d->factor);
        if (isnan(log_determinant))
            break;
        columns_sum(d->a, d->residuals, d->scores);
        for (int i = 0; i < count; i++)
            d->work[i] = step[i] = d->scores[i] - v[i];
        factor_solve(d->factor, d->work);
        double gain = dot_product(step, d->work, count), before = value;
        if (gain < 1e-19 * count) {
            d->squares = value;
            return value + log_determinant;
        }
        crossproduct_multiply(d->a, d->work, product);
        for (int i = 0; i < count; i++)
            v[i] += step[i] -= product[i];
        value = penalised_deviance(d, fixed, v);
        for (int halving = 0; halving < 30 && gain > 1e-6 && !(value < before); halving++) {
            for (int i = 0; i < count; i++)
                v[i] -= step[i] /= 2;
            value = penalised_deviance(d, fixed, v);
        }
    }
    d->squares = 0;
    return NAN;
}

static double evaluate_logistic(Deviance *d, const double *coefficients, double *gradient) {
    g_autofree double *rows = g_new0(double, d->rows);
    dense_add_product(rows, 1, d->basis, d->rank, d->rows, true, coefficients);
    double value = find_modes(d, rows), *e = d->row_work;
    if (isnan(value))
        return NAN;
    start_slopes(d);
    factor_unscale_inverse(d->factor);
    crossproduct_row_forms(d->a, d->factor->inverse, e);
    for (int i = 0; i < d->rows; i++) {
        e[i] *= d->weights[i] * (1 - 2 * (d->response[i] - d->residuals[i]) / d->trials[i]);
        rows[i] = 0;
    }
    columns_sum(d->a, e, d->work);
    factor_solve(d->factor, d->work);
    columns_add_product(d->a, d->work, rows);
    for (int i = 0; i < d->rows; i++) {
        e[i] -= d->weights[i] * rows[i];
        rows[i] = e[i] - 2 * d->residuals[i];
    }
    columns_sum(d->a, e, d->work);
    add_outer_products(d, 1, d->work, d->scores);
    memset(gradient, 0, sizeof *gradient * d->rank);
    dense_add_product(gradient, 1, d->basis, d->rank, d->rows, false, rows);
    return value;
}

double deviance_evaluate(Deviance *d, const double *point, double *gradient) {
    set_roots(d, point);
    double value = d->trials
                       ? evaluate_logistic(d, point + d->entry_count, gradient + d->entry_count)
                       : evaluate_linear(d);
    for (int i = 0; i < d->entry_count; i++) {
        RootEntry entry = d->entries[i];
        int width = d->a->groups[entry.group].width;
        gradient[i] = 0;
        for (int k = 0; k < width; k++)
            gradient[i] += 2 * d->slopes[entry.group][entry.row * width + k] *
                           d->roots[entry.group][k * width + entry.column];
    }
    return value;
}

// (∂Σ/∂θ) g for one θ.
static void find_direction(const Deviance *d, RootEntry entry, double *direction) {
    const ColumnGroup *group = &d->a->groups[entry.group];
    const double *column = d->roots[entry.group] + entry.column;
    size_t width = group->width;
    for (const int *at = group->start; at < group->start + group->levels; at++)
        for (size_t k = 0; k < width; k++) {
            direction[*at + k] += column[k * width] * d->scores[*at + entry.row];
            direction[*at + entry.row] += column[k * width] * d->scores[*at + k];
        }
}

// Each parameter moves the predictor by some q, and the information is qᵀPq′ = qᵀWq′ − sᵀΛM⁻¹Λᵀs′,
// with s = ZᵀWq. The part of the Hessian that Σ = ΛΛᵀ adds is exact.
void deviance_information(Deviance *d, double *hessian) {
    size_t count = column_count(d), thetas = d->entry_count;
    size_t size = thetas + (d->trials ? d->rank : 0);
    g_autofree double *directions = g_new0(double, thetas *count);
    g_autofree double *sums = g_new(double, size *count), *drops = g_new(double, thetas);
    memset(hessian, 0, sizeof *hessian * size * size);
    for (size_t i = 0; i < size; i++) {
        double *sum = sums + i * count, *row = hessian + i * size;
        if (i < thetas) {
            find_direction(d, d->entries[i], directions + i * count);
            crossproduct_multiply(d->a, directions + i * count, sum);
            drops[i] = dot_product(directions + i * count, d->scores, (int)count) / d->variance;
        } else {
            for (int j = 0; j < d->rows; j++)
                d->row_work[j] = d->weights[j] * d->basis[(i - thetas) * d->rows + j];
            columns_sum(d->a, d->row_work, sum);
            dense_add_product(row + thetas, 1, d->basis, d->rank, d->rows, false, d->row_work);
        }
        memcpy(d->work, sum, sizeof *sum * count);
        factor_solve(d->factor, d->work);
        dense_add_product(row, 1, directions, (int)MIN(i + 1, thetas), (int)count, false, sum);
        dense_add_product(row, -1, sums, (int)i + 1, (int)count, false, d->work);
        for (size_t j = 0; j <= i; j++) {
            row[j] *= (i < thetas ? 1 : 2) / d->variance;
            if (!d->trials)
                row[j] -= drops[i] * drops[j] / (d->rows - d->rank);
            const RootEntry *a = &d->entries[MIN(i, thetas - 1)],
                            *b = &d->entries[MIN(j, thetas - 1)];
            if (i < thetas && a->group == b->group && a->column == b->column)
                row[j] += 2 * d->slopes[a->group][a->row * d->a->groups[a->group].width + b->row];
            hessian[j * size + i] = row[j];
        }
    }
}
