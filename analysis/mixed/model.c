#include "analysis/mixed/model.h"

#include "analysis/mixed/cholesky.h"
#include "analysis/mixed/deviance.h"
#include "analysis/mixed/lapack.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    FEW_LEVELS = 5
};

Term mixed_fixed_factors(const MixedModel *model) {
    return design_factors_in(model->design, terms_union(model->design->formula->fixed));
}

int mixed_outer_factor(const MixedModel *model, int variable) {
    const ModelVariable *variables = model->design->variables;
    Levels inner = variables[variable].factor->levels;
    int outer = -1;
    for (int i = 0; i < model->design->formula->variable_count; i++) {
        if (!term_has(mixed_fixed_factors(model), i))
            continue;
        Levels levels = variables[i].factor->levels;
        if (levels.count < inner.count && levels_within(inner, levels, model->frame->rows) &&
            (outer < 0 || levels.count > variables[outer].factor->levels.count))
            outer = i;
    }
    return outer;
}

static bool fail_separated(const MixedModel *model, GError **error) {
    if (model->fit.separated_rows == 0)
        return fail_input(
            error, NOWHERE,
            "the outcomes are separated by a grouping factor: its levels have nearly "
            "all one outcome each, so its variance has no usable estimate. There is no "
            "result. Analyse one value for each level instead.");
    g_autoptr(GString) cell = g_string_new(NULL);
    for (int i = 0; i < model->design->formula->variable_count; i++) {
        const FrameColumn *factor = model->design->variables[i].factor;
        if (term_has(mixed_fixed_factors(model), i))
            g_string_append_printf(
                cell, "%s%s = %s", cell->len ? ", " : ", such as those with ", factor->name,
                factor->labels[factor->levels.codes[model->fit.separated_example]]);
    }
    return fail_input(
        error, NOWHERE,
        "there is separation: the fixed effects predict the outcome of %d of %d rows "
        "for certain%s. Some log odds are then infinite, and there is no result. Leave "
        "such rows out with --where, drop a term, or compare the proportions by ranks.",
        model->fit.separated_rows, model->frame->rows, cell->str);
}

static bool check_status(const MixedModel *model, GError **error) {
    switch (model->fit.status) {
    case FIT_SEPARATED:
        return fail_separated(model, error);
    case FIT_EXACT:
        return fail_input(
            error, NOWHERE,
            "the model leaves %s with zero residual variance, so nothing can be tested. "
            "Check that it varies, and that rows were not copied.",
            model->design->formula->response->text);
    case FIT_NOT_CONVERGED:
        return fail_input(error, NOWHERE,
                          "the model %s did not converge from any start, so there is no result. "
                          "Give it fewer random effects.",
                          model->formula);
    default:
        return true;
    }
}

static void add_notes(MixedModel *model) {
    const ModelDesign *design = model->design;
    const Formula *formula = design->formula;
    if (model->fit.singular)
        notes_add(model->notes, "The fit is singular: a variance is zero, or a correlation is ±1. "
                                "The data may not support all of the random effects.");
    if (model->fit.other_optimum)
        notes_add(model->notes, "The likelihood has more than one optimum. This is the best that "
                                "several starts found; other programs may stop at another.");
    const char *cause = "cells are empty or predictors repeat each other";
    for (int i = 0; i < formula->variable_count && design->fixed.dropped > 0; i++)
        if (term_has(mixed_fixed_factors(model), i) && mixed_outer_factor(model, i) >= 0)
            cause = arena_format(model->arena, "%s is nested in %s", design->variables[i].name,
                                 design->variables[mixed_outer_factor(model, i)].name);
    if (design->fixed.dropped > 0)
        notes_add(
            model->notes,
            "The fixed effects are rank deficient, as %s: %d of %d columns were dropped. Tests "
            "and means cover only what can be estimated.",
            cause, design->fixed.dropped, design->fixed.dropped + design->fixed.rank);
    for (guint t = 0; t < formula->random->len; t++) {
        const char *name = g_array_index(formula->random, RandomTerm, t).name;
        int levels = design->problem.groups[design->problem.blocks[t].group].levels;
        if (design->random[t].dropped > 0)
            notes_add(model->notes, "Some slopes by %s repeat others, and were dropped.", name);
        if (levels < FEW_LEVELS)
            notes_add(model->notes, "%s has only %d levels, so its variance is poorly known.", name,
                      levels);
    }
    for (int i = 0; i < formula->variable_count; i++) {
        const FrameColumn *factor = design->variables[i].factor;
        double number = 0;
        if (term_has(mixed_fixed_factors(model), i) && factor->levels.count > 2 * FEW_LEVELS &&
            formula->variables[i]->kind == EXPRESSION_NAME &&
            text_to_number(factor->labels[0], &number))
            notes_add(model->notes,
                      "%s counts as a factor with %d levels. For a slope, add --numeric.",
                      factor->name, factor->levels.count);
    }
}

// The constants that the deviance leaves out: the scale of X, or the binomial coefficients.
static double log_likelihood(const MixedModel *model) {
    const ModelMatrix *fixed = &model->design->fixed;
    const LikelihoodProblem *problem = &model->design->problem;
    double sum = -model->fit.deviance / 2;
    for (int i = 0; i < fixed->rank && !model->binomial; i++)
        sum -= log(fixed->weights[(size_t)i * fixed->rank + i]);
    for (int i = 0; i < problem->rows && model->design->formula->failures; i++)
        sum += lgamma(problem->trials[i] + 1) - lgamma(problem->response[i] + 1) -
               lgamma(problem->trials[i] - problem->response[i] + 1);
    return sum;
}

MixedModel *mixed_fit(const DataFrame *frame, const char *text, bool binomial, bool regular,
                      GError **error) {
    g_autoptr(MixedModel) model = g_new(MixedModel, 1);
    *model = (MixedModel){frame, .binomial = binomial, .notes = notes_new(), .arena = arena_new()};
    const Formula *formula = lapack_load(error) ? formula_parse(text, model->arena, error) : NULL;
    ModelDesign *design =
        formula ? design_new(formula, frame, binomial, model->arena, error) : NULL;
    if (!design)
        return NULL;
    model->formula = formula->text;
    model->design = design;
    design->problem.stop_if_singular = regular;
    if (!likelihood_maximise(&design->problem, &model->fit, model->arena, error) ||
        !check_status(model, error))
        return NULL;
    if (regular && model->fit.singular) {
        fail_input(error, NOWHERE, "the fit is singular.");
        return NULL;
    }
    model->log_likelihood = log_likelihood(model);
    add_notes(model);
    return g_steal_pointer(&model);
}

void mixed_free(MixedModel *model) {
    g_ptr_array_unref(model->notes);
    arena_free(model->arena);
    g_free(model);
}

// The term's columns are W times the basis, so its coefficients are W⁻ᵀ times those of the basis.
double *mixed_covariance(const MixedModel *model, int term) {
    const ModelMatrix *matrix = &model->design->random[term];
    int width = matrix->rank, size = width * width;
    g_autofree double *inverse = g_memdup2(matrix->weights, sizeof(double) * size);
    invert_lower(inverse, width);
    double *covariance = g_new0(double, size),
           scale = pow(model->fit.sigma, 2) * model->frame->rows;
    const double *relative = model->fit.covariances[term];
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size && (width > 1 || *relative >= NEGLIGIBLE_VARIANCE); j++)
            covariance[i] += scale * inverse[j / width * width + i / width] * relative[j] *
                             inverse[j % width * width + i % width];
    return covariance;
}

// The logarithm of the base, if the response is a logarithm; else 0.
static double log_base(const MixedModel *model) {
    const Expression *response = model->design->formula->response;
    return model->binomial || expression_is(response, EXPRESSION_CALL, "log") ||
                   expression_is(response, EXPRESSION_CALL, "log1p")
               ? 1
           : expression_is(response, EXPRESSION_CALL, "log10") ? G_LN10
           : expression_is(response, EXPRESSION_CALL, "log2")  ? G_LN2
                                                               : 0;
}

static bool is_root(const MixedModel *model) {
    return expression_is(model->design->formula->response, EXPRESSION_CALL, "sqrt");
}

// What log1p(y) or log(y + 1) adds before the logarithm.
static double log_shift(const MixedModel *model) {
    const Expression *response = model->design->formula->response;
    if (model->binomial || log_base(model) == 0)
        return 0;
    if (expression_is(response, EXPRESSION_CALL, "log1p"))
        return 1;
    return expression_is(response->left, EXPRESSION_OPERATOR, "+") && response->left->left
               ? response->left->right->number
               : 0;
}

double mixed_response(const MixedModel *model, double value) {
    if (model->binomial)
        return logistic(value);
    if (log_base(model) > 0)
        return exp(value * log_base(model)) - log_shift(model);
    return is_root(model) ? value * (value > 0) * value : value;
}

double mixed_comparison(const MixedModel *model, double difference) {
    return log_base(model) > 0 && log_shift(model) == 0 ? exp(difference * log_base(model))
                                                        : difference;
}

const char *mixed_comparison_name(const MixedModel *model) {
    return model->binomial                   ? "odds ratio"
           : mixed_comparison(model, 0) == 1 ? "ratio"
                                             : "difference";
}

const char *mixed_response_name(const MixedModel *model) {
    const Expression *response = model->design->formula->response;
    if (model->binomial || (log_base(model) == 0 && !is_root(model)))
        return response->text;
    bool sum = log_shift(model) != 0 && !expression_is(response, EXPRESSION_CALL, "log1p");
    return sum ? response->left->left->text : response->left->text;
}
