// Each within term turns a participant's cells into scores on orthonormal contrasts. Those scores
// follow a between-subjects model with one mean for each group: their spread about the group means
// is the stratum's error, and contrasts among the group means are its effects.
#include "analysis/stats/anova.h"

#include "analysis/stats/contrasts.h"
#include "analysis/stats/distributions.h"

#include <math.h>

typedef struct {
    Stratum stratum;
    Matrix *contrasts; // contrasts by cells
    Matrix *means;     // contrasts by groups
    Matrix *residuals; // contrasts by participants
    double negligible; // a sum of squares that is only rounding error
} Fit;

static void fit_clear(Fit *fit) {
    g_free(fit->contrasts);
    g_free(fit->means);
    g_free(fit->residuals);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fit, fit_clear)

static void fit_contrast(const Dataset *data, Fit *fit, int index) {
    const double *contrast = matrix_row(fit->contrasts, index);
    double *means = matrix_row(fit->means, index), *scores = matrix_row(fit->residuals, index);
    for (int i = 0; i < data->subject_count; i++) {
        // Measuring from one of the values keeps the digits of data far from zero.
        for (int cell = 0; cell < data->cell_count; cell++)
            scores[i] += contrast[cell] * (dataset_value(data, i, cell) - data->values[0]);
        means[data->group_of[i]] += scores[i];
    }
    for (int group = 0; group < data->group_count; group++)
        means[group] /= data->group_sizes[group];
    for (int i = 0; i < data->subject_count; i++)
        scores[i] -= means[data->group_of[i]];
    fit->stratum.squares += dot_product(scores, scores, data->subject_count);
}

static Fit fit_stratum(const Dataset *data, FactorSet within) {
    Matrix *contrasts = contrasts_of(data, within, data->cells, data->cell_count);
    int dimension = contrasts->rows;
    Fit fit = {{within, dimension, .freedom = dimension * (data->subject_count - data->group_count),
                .mauchly_w = NAN, .mauchly_p = NAN, .epsilon_gg = NAN, .epsilon_hf = NAN,
                .normality = {0, NAN, NAN, NAN, NAN}},
               contrasts,
               matrix_new(dimension, data->group_count),
               matrix_new(dimension, data->subject_count),
               pow(dataset_resolution(data), 2) * data->subject_count * dimension};
    for (int i = 0; i < dimension; i++)
        fit_contrast(data, &fit, i);
    if (fit.stratum.squares <= fit.negligible)
        fit.stratum.squares = 0;
    return fit;
}

// The second-order approximation, with car's use of the number of all within cells.
static double mauchly_p(double log_w, double d, double v, double cells) {
    double rho = 1 - (2 * d * d + d + 2) / (6 * d * v), z = fmax(0, -v * rho * log_w);
    double weight = (d + 2) * (d - 1) * (d - 2) * (2 * d * d * d + 6 * d * d + 3 * cells + 2) /
                    (288 * pow(v * d * rho, 2));
    double freedom = d * (d + 1) / 2 - 1, first = chi_square_above(z, freedom);
    return fmin(1, first + weight * (chi_square_above(z, freedom + 4) - first));
}

// Uses up the residuals.
static void judge_sphericity(const Dataset *data, Fit *fit) {
    Stratum *stratum = &fit->stratum;
    int d = stratum->dimension, v = data->subject_count - data->group_count;
    if (d == 1 || stratum->squares == 0 || (stratum->singular = d > v))
        return;
    double relative_squares = 0; // tr(M²) / tr(M)²
    for (int i = 0; i < d; i++)
        for (int j = 0; j <= i; j++) {
            double product = dot_product(matrix_row(fit->residuals, i),
                                         matrix_row(fit->residuals, j), data->subject_count);
            relative_squares += (i == j ? 1 : 2) * pow(product / stratum->squares, 2);
        }
    g_autofree double *pivots = g_new(double, d);
    matrix_orthonormalise(fit->residuals, pivots);
    double log_w = 0;
    for (int i = 0; i < d; i++) {
        double share = pivots[i] * d / stratum->squares;
        if ((stratum->singular = share < 1e-12 || pivots[i] <= fit->negligible))
            return;
        log_w += log(share);
    }
    stratum->mauchly_w = exp(log_w);
    stratum->mauchly_p = mauchly_p(log_w, d, v, data->cell_count);
    double rank = 1 / relative_squares;
    stratum->epsilon_gg = rank / d;
    if (v - rank > 1e-9)
        stratum->epsilon_hf = ((v + 1) * rank - 2) / (d * (v - rank));
}

// A stratum's residuals repeat over the levels of the factors outside it, and mirror each other
// over the two levels of a factor inside it. These cells hold each of them once.
static bool holds_own_residual(const Dataset *data, FactorSet within, int cell) {
    FactorSet shown = 0;
    for (int i = data->between_count; i < data->factor_count; i++) {
        const DataFactor *factor = &data->factors[i];
        if (set_has(within, i) && factor->level_count > 2)
            shown |= 1u << i | (factor->outer == NOT_NESTED ? 0 : 1u << factor->outer);
    }
    for (int earlier = 0; earlier < cell; earlier++) {
        bool same = true;
        for (int i = 0; same && i < data->factor_count; i++)
            same =
                !set_has(shown, i) || data->cells[earlier].level[i] == data->cells[cell].level[i];
        if (same)
            return false;
    }
    return true;
}

static void judge_normality(const Dataset *data, Fit *fit) {
    if (fit->stratum.squares == 0)
        return;
    g_autoptr(GArray) values = g_array_new(FALSE, TRUE, sizeof(double));
    for (int cell = 0; cell < data->cell_count; cell++) {
        if (!holds_own_residual(data, fit->stratum.within, cell))
            continue;
        g_array_set_size(values, values->len + data->subject_count);
        double *added = &g_array_index(values, double, values->len - data->subject_count);
        for (int j = 0; j < fit->stratum.dimension; j++)
            for (int i = 0; i < data->subject_count; i++)
                added[i] += matrix_row(fit->contrasts, j)[cell] * matrix_row(fit->residuals, j)[i];
    }
    fit->stratum.normality = normality_of((double *)values->data, (int)values->len);
}

// For contrasts L among group means m, with D = diag(1 / n): (L m)ᵀ (L D Lᵀ)⁻¹ (L m), which is the
// squared length of √n m within the span of L / √n.
static Effect test_term(const Dataset *data, const Fit *fit, FactorSet between) {
    g_autofree Matrix *span = contrasts_of(data, between, data->groups, data->group_count);
    for (int i = 0; i < span->rows * span->columns; i++)
        span->at[i] /= sqrt(data->group_sizes[i % span->columns]);
    matrix_orthonormalise(span, NULL);
    for (int i = 0; i < span->rows * span->columns; i++)
        span->at[i] *= sqrt(data->group_sizes[i % span->columns]);
    const Stratum *error = &fit->stratum;
    Effect effect = {between | error->within, *error, .freedom = span->rows * error->dimension};
    for (int i = 0; i < span->rows; i++)
        for (int j = 0; j < error->dimension; j++)
            effect.squares +=
                pow(dot_product(matrix_row(span, i), matrix_row(fit->means, j), span->columns), 2);
    if (effect.squares <= fit->negligible)
        effect.squares = 0;
    double ratio = error->squares > 0 ? effect.squares / error->squares : NAN;
    double gg = error->epsilon_gg, hf = isnan(gg) ? NAN : fmin(1, error->epsilon_hf);
    effect.f = ratio * error->freedom / effect.freedom;
    effect.p = f_above(effect.f, effect.freedom, error->freedom);
    effect.p_gg = f_above(effect.f, effect.freedom * gg, error->freedom * gg);
    effect.p_hf = f_above(effect.f, effect.freedom * hf, error->freedom * hf);
    effect.partial_eta = ratio / (1 + ratio);
    return effect;
}

Effect anova_effect(const Dataset *data, FactorSet term) {
    g_auto(Fit) fit = fit_stratum(data, term & dataset_within(data));
    return test_term(data, &fit, term & dataset_between(data));
}

GArray *anova_strata(const Dataset *data) {
    g_autoptr(GArray) terms = terms_of(data, dataset_within(data));
    GArray *strata = g_array_new(FALSE, FALSE, sizeof(Stratum));
    for (guint i = 0; i < terms->len; i++) {
        g_auto(Fit) fit = fit_stratum(data, g_array_index(terms, FactorSet, i));
        judge_normality(data, &fit);
        g_array_append_val(strata, fit.stratum);
    }
    return strata;
}

GArray *anova_effects(const Dataset *data) {
    g_autoptr(GArray) within = terms_of(data, dataset_within(data));
    g_autoptr(GArray) between = terms_of(data, dataset_between(data));
    GArray *effects = g_array_new(FALSE, FALSE, sizeof(Effect));
    double all_error = 0;
    for (guint i = 0; i < within->len; i++) {
        g_auto(Fit) fit = fit_stratum(data, g_array_index(within, FactorSet, i));
        judge_normality(data, &fit);
        judge_sphericity(data, &fit);
        all_error += fit.stratum.squares;
        for (guint j = i == 0; j < between->len; j++) {
            Effect effect = test_term(data, &fit, g_array_index(between, FactorSet, j));
            g_array_append_val(effects, effect);
        }
    }
    for (guint i = 0; i < effects->len; i++) {
        Effect *effect = &g_array_index(effects, Effect, i);
        effect->generalized_eta =
            isnan(effect->f) ? NAN : effect->squares / (effect->squares + all_error);
    }
    return effects;
}
