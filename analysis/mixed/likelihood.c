#include "analysis/mixed/likelihood.h"

#include "analysis/mixed/deviance.h"
#include "analysis/mixed/lapack.h"
#include "analysis/mixed/optimiser.h"
#include "analysis/stats/contrasts.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

enum {
    FURTHER_STARTS = 3,
    LOGISTIC_STEPS = 25,
    LARGE_MODEL = 500, // trailing columns, from which each evaluation takes milliseconds
};

// A deviation that lies this many standard errors above zero leaves no room for a second optimum.
static const double well_determined = 5;
// On the logit scale, a deviation beyond this means that groups answer all one way or the other.
static const double largest_logit_deviation = 15;

typedef struct {
    const LikelihoodProblem *problem;
    LikelihoodFit *fit;
    Arena *arena;
    Deviance deviance;
    Objective objective;
    double *last, *gradient; // at the last evaluation
    double *derivatives;     // of the fixed effects' covariance, by each θ
    double *least_squares;   // the coefficients without random effects
} Fitting;

static double evaluate(void *data, const double *point, double *gradient) {
    Fitting *f = data;
    double value = deviance_evaluate(&f->deviance, point, gradient);
    memcpy(f->last, point, sizeof *point * f->objective.size);
    memcpy(f->gradient, gradient, sizeof *gradient * f->objective.size);
    return value;
}

static void approximate(void *data, double *hessian) {
    deviance_information(&((Fitting *)data)->deviance, hessian);
}

// A θ goes by the deviation of its coefficient, and a fixed coefficient by one logit in every row.
static void scale(void *data, const double *point, double *scales) {
    const Deviance *d = &((Fitting *)data)->deviance;
    for (int i = 0; i < ((Fitting *)data)->objective.size; i++) {
        double squares = i < d->entry_count ? 0.04 : d->rows;
        for (int j = 0; j < d->entry_count && i < d->entry_count; j++)
            if (d->entries[j].group == d->entries[i].group &&
                d->entries[j].row == d->entries[i].row)
                squares += point[j] * point[j];
        scales[i] = sqrt(squares);
    }
}

static void linear_covariance(const Deviance *d, double *covariance) {
    if (d->rank > 0)
        factor_sum_inverse(d->factor, d->random_groups, covariance);
    for (int i = 0; i < d->rank * d->rank; i++)
        covariance[i] *= d->variance;
}

// Differences of the analytic gradient. They also give the derivatives that Satterthwaite's method
// needs, and this is where a linear model's results are taken.
static void differentiate(void *data, double *hessian) {
    Fitting *f = data;
    Deviance *d = &f->deviance;
    size_t size = f->objective.size, cells = (size_t)d->rank * d->rank;
    g_autofree double *point = g_memdup2(f->last, sizeof(double) * size);
    g_autofree double *steps = g_new(double, size);
    scale(f, point, steps);
    f->fit->sigma = sqrt(d->variance);
    for (int i = 0; i < d->rank; i++)
        f->fit->coefficients[i] =
            d->trials
                ? point[d->entry_count + i]
                : f->least_squares[i] + d->effects[d->a->groups[d->random_groups].start[0] + i];
    if (!d->trials)
        linear_covariance(d, f->fit->covariance);
    for (size_t i = 0; i < size; i++) {
        double step = 2e-5 * steps[i], *row = hessian + i * size;
        point[i] += step;
        deviance_evaluate(d, point, row);
        point[i] = f->last[i];
        for (size_t j = 0; j < size; j++)
            row[j] = (row[j] - f->gradient[j]) / step;
        for (size_t j = 0; j < i; j++)
            row[j] = hessian[j * size + i] = (row[j] + hessian[j * size + i]) / 2;
        if (d->trials)
            continue;
        double *derivative = f->derivatives + i * cells;
        linear_covariance(d, derivative);
        for (size_t j = 0; j < cells; j++)
            derivative[j] = (derivative[j] - f->fit->covariance[j]) / step;
    }
}

// Logistic regression without random effects. Where the outcomes are separated, Newton's steps
// never shrink: each moves the rows concerned by about one logit.
static bool fit_plain_logistic(Fitting *f) {
    const LikelihoodProblem *p = f->problem;
    size_t rank = p->rank;
    g_autofree double *predictor = g_new0(double, p->rows), *change = g_new0(double, p->rows);
    g_autofree double *weighted = g_new(double, rank * p->rows + 1);
    g_autofree double *matrix = g_new(double, rank *(rank + 1) + 1),
                      *residuals = g_new(double, p->rows);
    double *step = matrix + rank * rank;
    for (int iteration = 0; iteration < LOGISTIC_STEPS; iteration++) {
        for (size_t i = 0; i < (size_t)p->rows; i++) {
            double mean = logistic(predictor[i]);
            double root = sqrt(p->trials[i] * fmax(mean * (1 - mean), 1e-13));
            residuals[i] = p->response[i] - p->trials[i] * mean;
            for (size_t j = 0; j < rank; j++)
                weighted[i * rank + j] = root * p->basis[j * p->rows + i];
        }
        memset(matrix, 0, sizeof *matrix * rank * (rank + 1));
        dense_add_crossproduct(matrix, p->rank, weighted, p->rows, 1);
        dense_add_product(step, 1, p->basis, p->rank, p->rows, false, residuals);
        if (!dense_cholesky(matrix, p->rank))
            break;
        dense_solve(matrix, p->rank, step);
        memset(change, 0, sizeof *change * p->rows);
        dense_add_product(change, 1, p->basis, p->rank, p->rows, true, step);
        for (size_t j = 0; j < rank; j++)
            f->least_squares[j] += step[j];
        f->fit->separated_rows = 0;
        for (int i = p->rows - 1; i >= 0; i--) {
            predictor[i] += change[i];
            if (fabs(change[i]) > 0.01) {
                f->fit->separated_rows++;
                f->fit->separated_example = i;
            }
        }
        if (f->fit->separated_rows == 0)
            return true;
    }
    return false;
}

// The variance of a coefficient's estimates in each level alone, less what noise accounts for.
static double moment_variance(const Deviance *d, RootEntry entry, double *explained) {
    const ColumnGroup *group = &d->a->groups[entry.group];
    g_autofree double *sizes = g_new0(double, group->levels);
    for (size_t i = 0; i < (size_t)d->rows; i++) {
        double value = group->values[i * group->width + entry.row];
        sizes[group->level[i]] += value * value;
    }
    double squares = 0;
    for (int level = 0; level < group->levels; level++)
        if (sizes[level] > 1e-9)
            squares += pow(d->sums[group->start[level] + entry.row], 2) / sizes[level];
    double variance = fmax(0, squares - group->levels * (d->squares - squares) /
                                            MAX(1, d->rows - group->levels)) /
                      d->rows;
    *explained += variance;
    return variance;
}

// The first start is a good guess. The others lie below and above it, with random correlations.
static void choose_start(const Fitting *f, int attempt, double *point) {
    const Deviance *d = &f->deviance;
    Random random = random_stream(attempt, "start");
    double explained = 0, size = attempt == 1 ? 0.05 : attempt == 2 ? 3 : 0.5;
    for (int i = 0; i < d->entry_count; i++)
        if (d->entries[i].row != d->entries[i].column)
            point[i] = attempt ? size * random_between(&random, -1, 1) : 0;
        else if (attempt || d->trials)
            point[i] = attempt ? size * random_between(&random, 0.3, 1.7) : 0.7;
        else
            point[i] = sqrt(moment_variance(d, d->entries[i], &explained));
    double total = d->squares / d->rows;
    for (int i = 0; i < d->entry_count && !attempt && !d->trials; i++)
        if (d->entries[i].row == d->entries[i].column)
            point[i] = fmax(0.1, point[i] / sqrt(fmax(total - explained, total / 20)));
    if (d->trials)
        memcpy(point + d->entry_count, f->least_squares, sizeof *point * d->rank);
}

static void read_covariances(Fitting *f, const double *point) {
    f->fit->singular = false;
    for (int b = 0; b < f->problem->block_count; b++) {
        int width = f->problem->blocks[b].width;
        double *covariance = f->fit->covariances[b];
        for (int i = 0; i < width; i++)
            for (int j = 0; j <= i; j++)
                covariance[i * width + j] = covariance[j * width + i] =
                    dot_product(point + i * (i + 1) / 2, point + j * (j + 1) / 2, j + 1);
        point += width * (width + 1) / 2;
        g_autofree double *copy = g_memdup2(covariance, sizeof *covariance * width * width);
        g_autofree double *values = g_new(double, width);
        dense_eigen(copy, width, values);
        f->fit->singular |= values[0] < NEGLIGIBLE_VARIANCE;
    }
}

// Replaces the Hessian by rows r, such that the parameters' covariance 2H⁻¹ is the sum of the rᵀr.
// Flat directions, as a singular fit has them, are left out. Gives the number of rows.
static int error_directions(Fitting *f, const double *point, double *hessian) {
    int size = f->objective.size, count = 0;
    g_autofree double *scales = g_new0(double, size), *values = g_new0(double, size);
    scale(f, point, scales);
    for (int i = 0; i < size * size; i++)
        hessian[i] *= scales[i / size] * scales[i % size];
    dense_eigen(hessian, size, values);
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size && values[i] > 1e-5; j++)
            hessian[count * size + j] = hessian[i * size + j] * scales[j] * sqrt(2 / values[i]);
        count += values[i] > 1e-5;
    }
    return count;
}

static bool is_well_determined(Fitting *f, const double *point, double *hessian) {
    const Deviance *d = &f->deviance;
    int size = f->objective.size;
    approximate(f, hessian);
    if (error_directions(f, point, hessian) < size)
        return false;
    for (int i = 0; i < d->entry_count; i++) {
        double variance = 0;
        for (int j = 0; j < size; j++)
            variance += pow(hessian[j * size + i], 2);
        if (d->entries[i].row == d->entries[i].column &&
            !(fabs(point[i]) > well_determined * sqrt(variance)))
            return false;
    }
    return true;
}

static void try_other_starts(Fitting *f, double *best) {
    size_t size = f->objective.size;
    g_autofree double *point = g_new(double, size), *gradient = g_new(double, size);
    for (int attempt = 1; attempt <= FURTHER_STARTS; attempt++) {
        choose_start(f, attempt, point);
        double value = optimiser_descend(&f->objective, point);
        f->fit->other_optimum |= fabs(value - f->fit->deviance) > 0.01;
        if (value < f->fit->deviance - 1e-6 || isnan(f->fit->deviance)) {
            f->fit->deviance = value;
            memcpy(best, point, sizeof *point * size);
        }
    }
    evaluate(f, best, gradient);
}

static void describe_uncertainty(Fitting *f, const double *point, double *hessian) {
    const Deviance *d = &f->deviance;
    LikelihoodFit *fit = f->fit;
    size_t size = f->objective.size, rank = d->rank, cells = rank * rank;
    size_t count = error_directions(f, point, hessian);
    // As in lme4, a logistic model's errors allow for the uncertainty of the variances.
    for (size_t k = 0; k < count && d->trials; k++) {
        const double *direction = hessian + k * size + d->entry_count;
        for (size_t i = 0; i < cells; i++)
            fit->covariance[i] += direction[i / rank] * direction[i % rank];
    }
    if (d->trials)
        return;
    fit->change_count = (int)count + 1;
    fit->changes = arena_array(f->arena, double, (count + 1) * cells);
    for (size_t k = 0; k < count; k++)
        dense_add_product(fit->changes + k * cells, 1, f->derivatives, (int)size, (int)cells, true,
                          hessian + k * size);
    // Given θ, the logarithm of the residual variance has the variance 2/ν.
    for (size_t i = 0; i < cells; i++)
        fit->changes[count * cells + i] = fit->covariance[i] * sqrt(2.0 / (d->rows - d->rank));
}

static FitStatus optimise(Fitting *f) {
    LikelihoodFit *fit = f->fit;
    const Deviance *d = &f->deviance;
    size_t size = f->objective.size;
    g_autofree double *point = g_new(double, size), *hessian = g_new(double, size *size);
    choose_start(f, 0, point);
    fit->deviance = optimiser_descend(&f->objective, point);
    read_covariances(f, point);
    if (fit->singular && f->problem->stop_if_singular)
        return FIT_CONVERGED;
    if (isnan(fit->deviance) || !is_well_determined(f, point, hessian))
        try_other_starts(f, point);
    bool converged = optimiser_confirm(&f->objective, point, &fit->deviance, f->gradient, hessian);
    read_covariances(f, point);
    for (int i = 0; i < d->entry_count; i++)
        if (fabs(point[i]) > (d->trials ? largest_logit_deviation : 1e5))
            return d->trials ? FIT_SEPARATED : FIT_EXACT;
    if (converged)
        describe_uncertainty(f, point, hessian);
    return converged ? FIT_CONVERGED : FIT_NOT_CONVERGED;
}

// Takes the least-squares fit out of the response, which keeps the digits of the sums of squares.
static bool centre_response(Fitting *f) {
    const LikelihoodProblem *p = f->problem;
    double *rest = arena_keep(f->arena, g_memdup2(p->response, sizeof(double) * p->rows), g_free);
    dense_add_product(f->least_squares, 1, p->basis, p->rank, p->rows, false, rest);
    dense_add_product(rest, -1, p->basis, p->rank, p->rows, true, f->least_squares);
    f->deviance.response = rest;
    return dot_product(rest, rest, p->rows) >
           1e-26 * dot_product(p->response, p->response, p->rows);
}

static Crossproduct *lay_out_columns(const LikelihoodProblem *p, Arena *arena, GError **error) {
    int count = p->group_count;
    g_autofree ColumnGroup *groups = g_new(ColumnGroup, count + 1);
    memcpy(groups, p->groups, sizeof *groups * count);
    if (!p->trials && p->rank > 0) {
        double *values = arena_array(arena, double, (size_t)p->rows * p->rank);
        for (size_t i = 0; i < (size_t)p->rows; i++)
            for (size_t j = 0; j < (size_t)p->rank; j++)
                values[i * p->rank + j] = p->basis[j * p->rows + i];
        groups[count++] = (ColumnGroup){1, p->rank, arena_array(arena, int, p->rows), values, true};
    }
    return crossproduct_new(groups, count, p->rows, arena, error);
}

bool likelihood_maximise(const LikelihoodProblem *p, LikelihoodFit *fit, Arena *arena,
                         GError **error) {
    g_autoptr(Arena) scratch = arena_new();
    size_t cells = (size_t)p->rank * p->rank;
    *fit = (LikelihoodFit){.covariances = arena_array(arena, double *, p->block_count),
                           .coefficients = arena_array(arena, double, p->rank),
                           .covariance = arena_array(arena, double, cells)};
    GArray *entries = arena_list(scratch, sizeof(RootEntry));
    for (int b = 0; b < p->block_count; b++) {
        CovarianceBlock block = p->blocks[b];
        fit->covariances[b] = arena_array(arena, double, block.width *block.width);
        for (int i = 0; i < block.width; i++)
            for (int j = 0; j <= i; j++)
                g_array_append_vals(entries,
                                    &(RootEntry){block.group, block.first + i, block.first + j}, 1);
    }
    Crossproduct *a = lay_out_columns(p, scratch, error);
    if (!a)
        return false;
    int size = (int)entries->len + (p->trials ? p->rank : 0);
    Fitting f = {p, fit, arena};
    f.deviance = (Deviance){p->rows,
                            p->rank,
                            p->basis,
                            p->trials,
                            p->response,
                            a,
                            (const RootEntry *)entries->data,
                            (int)entries->len,
                            p->group_count};
    f.objective = (Objective){size,
                              &f,
                              evaluate,
                              approximate,
                              differentiate,
                              scale,
                              a->trailing < LARGE_MODEL ? 1e-10 : 2e-6};
    f.last = arena_array(scratch, double, size);
    f.gradient = arena_array(scratch, double, size);
    f.derivatives = arena_array(scratch, double, p->trials ? 0 : size *cells);
    f.least_squares = arena_array(scratch, double, p->rank);
    if (p->trials ? !fit_plain_logistic(&f) : !centre_response(&f)) {
        fit->status = p->trials ? FIT_SEPARATED : FIT_EXACT;
        return true;
    }
    deviance_prepare(&f.deviance, scratch);
    fit->status = optimise(&f);
    return true;
}
