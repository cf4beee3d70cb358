#include "analysis/mixed/tables.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_COMPARED = 40
};

static const Quantity fit_quantities[] = {
    {"observations", "rows", FORMAT_COUNT},
    {"loglik", "log likelihood", FORMAT_SHARE},
    {"sigma", "σ", FORMAT_AMOUNT},
    {"singular", "singular", FORMAT_COUNT},
    {"parameters", "parameters", FORMAT_COUNT},
    {"aic", "AIC", FORMAT_STATISTIC},
    {"bic", "BIC", FORMAT_STATISTIC},
    {0},
};

static const Quantity f_quantities[] = {
    {"df1", "df1", FORMAT_COUNT},
    {"df2", "df2", FORMAT_COUNT},
    {"f", "F", FORMAT_STATISTIC},
    {"p", "p", FORMAT_P},
    {0},
};

static const Quantity wald_quantities[] = {
    {"df1", "df", FORMAT_COUNT}, {"chi2", "χ²", FORMAT_STATISTIC}, {"p", "p", FORMAT_P}, {0}};

static const Quantity variance_quantities[] = {
    {"levels", "levels", FORMAT_COUNT},
    {"variance"},
    {"sd", "SD", FORMAT_AMOUNT},
    {"covariance"},
    {"correlation", "correlation", FORMAT_STATISTIC},
    {0},
};

// clang-format off
#define WITH_ERROR(name) {name, name, FORMAT_AMOUNT}, {"se", "SE", FORMAT_AMOUNT}, \
                         {"df", "df", FORMAT_COUNT}, \
                         {"ci_low", "95% CI", FORMAT_AMOUNT, .interval = true}, {"ci_high"}
// clang-format on

static const Quantity coefficient_quantities[] = {
    WITH_ERROR("estimate"), {"statistic", "t or z", FORMAT_STATISTIC}, {"p", "p", FORMAT_P}, {0}};

static const Quantity mean_quantities[] = {WITH_ERROR("mean"), {0}};

static const Quantity contrast_quantities[] = {
    WITH_ERROR("estimate"),
    {"statistic", "t or z", FORMAT_STATISTIC},
    {"p"},
    {"p_holm"},
    {"p_tukey", "Tukey p", FORMAT_TUKEY},
    {"tukey_low", .extra = true},
    {"tukey_high", .extra = true},
    {0},
};

Findings *mixed_fit_findings(MixedModel *model) {
    const LikelihoodProblem *problem = &model->design->problem;
    Findings *findings = findings_new(&model->frame->about, "Fit", NULL, fit_quantities);
    int parameters = problem->rank + !model->binomial;
    for (int i = 0; i < problem->block_count; i++)
        parameters += problem->blocks[i].width * (problem->blocks[i].width + 1) / 2;
    double deviance = -2 * model->log_likelihood;
    findings_add_row(findings, NULL,
                     (double[]){problem->rows, model->log_likelihood, model->fit.sigma,
                                model->fit.singular, parameters, deviance + 2 * parameters,
                                deviance + log(problem->rows) * parameters});
    findings_say(findings, "a %s mixed model, %s, was fitted to %d observations by %s.",
                 model->binomial ? "logistic" : "linear", model->formula, problem->rows,
                 model->binomial ? "maximum likelihood (Laplace approximation)"
                                 : "REML, with Satterthwaite's degrees of freedom");
    return findings;
}

Findings *mixed_test_findings(MixedModel *model) {
    Findings *findings =
        findings_new(&model->frame->about,
                     model->binomial ? "Type III Wald tests" : "Type III tests, by Satterthwaite",
                     NAMES("effect"), model->binomial ? wald_quantities : f_quantities);
    GArray *tests = mixed_tests(model);
    for (guint i = 0; i < tests->len; i++) {
        MixedTest test = g_array_index(tests, MixedTest, i);
        findings_add_row(findings, NAMES(test.effect),
                         model->binomial ? (double[]){test.df1, test.statistic, test.p}
                                         : (double[]){test.df1, test.df2, test.statistic, test.p});
        if (test.df1 == 0) {
            notes_add(findings->notes, "%s cannot be tested: the other effects determine it.",
                      test.effect);
            continue;
        }
        findings_say(findings, "the effect of %s on %s was %ssignificant, %s(%d%s%s) = %s, %s.",
                     test.effect, model->design->formula->response->text,
                     test.p < SIGNIFICANCE ? "" : "not ", model->binomial ? "χ²" : "F", test.df1,
                     model->binomial ? "" : ", ", format_apa(test.df2, FORMAT_COUNT).text,
                     format_apa(test.statistic, FORMAT_STATISTIC).text, format_apa_p(test.p).text);
    }
    return findings;
}

Findings *mixed_variance_findings(MixedModel *model) {
    const ModelDesign *design = model->design;
    Findings *findings = findings_new(&model->frame->about, "Random effects",
                                      NAMES("group", "term", "with"), variance_quantities);
    for (int t = 0; t < design->problem.block_count; t++) {
        const char *group = g_array_index(design->formula->random, RandomTerm, t).name;
        const char **names = design->random[t].names;
        int width = design->random[t].rank;
        g_autofree double *matrix = mixed_covariance(model, t);
        for (int i = 0; i < width; i++)
            findings_add_row(
                findings, NAMES(group, names[i], ""),
                (double[]){design->problem.groups[design->problem.blocks[t].group].levels,
                           matrix[i * width + i], sqrt(matrix[i * width + i]), NAN, NAN});
        for (int i = 0; i < width; i++)
            for (int j = i + 1; j < width; j++) {
                double covariance = matrix[i * width + j];
                findings_add_row(
                    findings, NAMES(group, names[i], names[j]),
                    (double[]){NAN, NAN, NAN, covariance,
                               covariance / sqrt(matrix[i * width + i] * matrix[j * width + j])});
            }
    }
    if (!model->binomial)
        findings_add_row(findings, NAMES("Residual", "", ""),
                         (double[]){NAN, pow(model->fit.sigma, 2), model->fit.sigma, NAN, NAN});
    return findings;
}

Findings *mixed_coefficient_findings(MixedModel *model) {
    Findings *findings =
        findings_new(&model->frame->about, "Coefficients, with sum-to-zero contrasts",
                     NAMES("term"), coefficient_quantities);
    for (int i = 0; i < model->design->fixed.rank; i++) {
        MixedEstimate e = mixed_coefficient(model, i);
        findings_add_row(findings, NAMES(model->design->fixed.names[i]),
                         (double[]){e.estimate, e.error, e.df, e.low, e.high, e.statistic, e.p});
    }
    return findings;
}

// The cells from `first` up to `end` share their levels of the first `given` factors.
typedef struct {
    MixedModel *model;
    const MarginalMeans *means;
    int given, first, end;
    const char *factors; // the others' names
    bool simultaneous;
} MeansFamily;

typedef void FamilyWriter(Findings *findings, const MeansFamily *family);

static const char *join(const MeansFamily *family, const char *const *texts,
                        const char *separator) {
    GString *text = g_string_new(NULL);
    for (int i = family->given; i < family->means->factor_count; i++)
        list_append(text, separator, "%s", texts[i]);
    return arena_take(family->model->arena, g_string_free(text, FALSE));
}

static const char *const *levels_of(const MarginalMeans *means, int cell) {
    return means->levels + (size_t)cell * means->factor_count;
}

// Gives the words that say which levels are given.
static const char *add_row(Findings *findings, const MeansFamily *family, const char *a,
                           const char *b, const double *numbers) {
    const char *labels[MOST_VARIABLES + 3] = {0}, *where = "";
    for (int i = 0; i < family->given; i++) {
        labels[i] = levels_of(family->means, family->first)[i];
        where = arena_format(family->model->arena, "%s %s %s “%s”", where, i ? "and" : "at",
                             family->means->factors[i], labels[i]);
    }
    memcpy(labels + family->given, (const char *[]){family->factors, a, b}, 3 * sizeof *labels);
    findings_add_row(findings, labels, numbers);
    if (isnan(numbers[0]))
        notes_add(findings->notes,
                  "Some means of %s cannot be estimated, as they rest on empty "
                  "cells or on predictors that repeat each other.",
                  family->factors);
    return where;
}

// The delta method.
static double transformed_error(const MixedModel *model, MixedEstimate e,
                                double (*transform)(const MixedModel *, double)) {
    double step = 1e-4 * e.error;
    return (transform(model, e.estimate + step) - transform(model, e.estimate - step)) / 2e-4;
}

static void add_means(Findings *findings, const MeansFamily *family) {
    const MixedModel *model = family->model;
    for (int cell = family->first; cell < family->end; cell++) {
        MixedEstimate e = mixed_mean(model, family->means, cell);
        const char *label = join(family, levels_of(family->means, cell), ", ");
        double row[] = {mixed_response(model, e.estimate),
                        transformed_error(model, e, mixed_response), e.df,
                        mixed_response(model, e.low), mixed_response(model, e.high)};
        const char *where = add_row(findings, family, label, NULL, row);
        if (!isnan(e.estimate))
            findings_say(findings, "the marginal mean of %s%s%s%s was %s, 95%% CI [%s, %s].",
                         mixed_response_name(model), *label ? " for " : "", label, where,
                         format_apa(row[0], FORMAT_AMOUNT).text,
                         format_apa(row[3], FORMAT_AMOUNT).text,
                         format_apa(row[4], FORMAT_AMOUNT).text);
    }
}

static void add_pair(Findings *findings, const MeansFamily *family, int a, int b, MixedEstimate e,
                     double p_holm) {
    const MixedModel *model = family->model;
    int cells = family->end - family->first;
    const char *first = join(family, levels_of(family->means, a), ", ");
    const char *second = join(family, levels_of(family->means, b), ", ");
    double margin = family->simultaneous ? range_critical(cells, e.df) / G_SQRT2 * e.error : NAN;
    double row[] = {mixed_comparison(model, e.estimate),
                    transformed_error(model, e, mixed_comparison),
                    e.df,
                    mixed_comparison(model, e.low),
                    mixed_comparison(model, e.high),
                    e.statistic,
                    e.p,
                    p_holm,
                    range_above(fabs(e.statistic) * G_SQRT2, cells, e.df),
                    mixed_comparison(model, e.estimate - margin),
                    mixed_comparison(model, e.estimate + margin)};
    const char *where = add_row(findings, family, first, second, row);
    if (!isnan(row[8]))
        findings_say(findings,
                     "the %s of “%s” to “%s”%s was %s, 95%% CI [%s, %s], %s%s%s = %s, %s%s.",
                     mixed_comparison_name(model), first, second, where,
                     format_apa(row[0], FORMAT_AMOUNT).text, format_apa(row[3], FORMAT_AMOUNT).text,
                     format_apa(row[4], FORMAT_AMOUNT).text, model->binomial ? "z" : "t(",
                     format_apa(e.df, FORMAT_COUNT).text, model->binomial ? "" : ")",
                     format_apa(e.statistic, FORMAT_STATISTIC).text, format_apa_p(row[8]).text,
                     cells > 2 ? " (Tukey-adjusted)" : "");
}

static void add_pairs(Findings *findings, const MeansFamily *family) {
    int cells = family->end - family->first, count = 0;
    if (cells > MOST_COMPARED) {
        notes_add(findings->notes, "%s has %d levels, and pairs are limited to %d.",
                  family->factors, cells, MOST_COMPARED);
        return;
    }
    g_autofree MixedEstimate *pairs = g_new0(MixedEstimate, cells * cells);
    g_autofree double *p = g_new0(double, cells *cells),
                      *weights = g_new0(double, family->means->count);
    for (int a = family->first; a < family->end; a++)
        for (int b = a + 1; b < family->end; b++, count++) {
            weights[a] = 1;
            weights[b] = -1;
            pairs[count] = mixed_contrast(family->model, family->means, weights);
            p[count] = pairs[count].p;
            weights[a] = weights[b] = 0;
        }
    adjust_holm(p, count);
    count = 0;
    for (int a = family->first; a < family->end; a++)
        for (int b = a + 1; b < family->end; b++, count++)
            add_pair(findings, family, a, b, pairs[count], p[count]);
}

static bool add_families(Findings *findings, MixedModel *model, MeansRequest request,
                         FamilyWriter *write, GError **error) {
    g_autoptr(GPtrArray) names = notes_new();
    for (const char *const *name = request.given; name && *name; name++)
        notes_add(names, "%s", *name);
    int given = (int)names->len;
    for (const char *const *name = request.compared; *name; name++)
        notes_add(names, "%s", *name);
    g_ptr_array_add(names, NULL);
    const MarginalMeans *means = mixed_means(model, (const char *const *)names->pdata, error);
    if (!means)
        return false;
    MeansFamily family = {model, means, MIN(given, means->factor_count),
                          .simultaneous = request.simultaneous};
    family.factors = join(&family, means->factors, ":");
    for (; family.first < means->count; family.first = family.end) {
        while (family.end < means->count &&
               !memcmp(levels_of(means, family.first), levels_of(means, family.end),
                       sizeof(char *) * family.given))
            family.end++;
        write(findings, &family);
    }
    return true;
}

static Findings *tabulate(MixedModel *model, MeansRequest request, const char *title,
                          FamilyWriter *write, GError **error) {
    g_autoptr(Findings) findings =
        findings_new(&model->frame->about, title, NULL,
                     write == add_means ? mean_quantities : contrast_quantities);
    for (const char *const *name = request.given; name && *name; name++)
        notes_add(findings->label_names, "%s", *name);
    for (const char *const *name = write == add_means ? NAMES("factor", "level")
                                                      : NAMES("factor", "level_a", "level_b");
         *name; name++)
        g_ptr_array_add(findings->label_names, g_strdup(*name));
    Term factors = mixed_fixed_factors(model);
    if (request.compared || !factors) {
        request.compared = request.compared ? request.compared : NAMES(NULL);
        return add_families(findings, model, request, write, error) ? g_steal_pointer(&findings)
                                                                    : NULL;
    }
    for (int i = 0; i < model->design->formula->variable_count; i++) {
        const char *name = term_has(factors, i) ? model->design->variables[i].factor->name : NULL;
        if (name && (!request.given || text_index(name, request.given) < 0) &&
            !add_families(findings, model,
                          (MeansRequest){NAMES(name), request.given, request.simultaneous}, write,
                          error))
            return NULL;
    }
    return g_steal_pointer(&findings);
}

Findings *mixed_mean_findings(MixedModel *model, MeansRequest request, GError **error) {
    const char *title =
        arena_format(model->arena, "Marginal %s of %s", model->binomial ? "probabilities" : "means",
                     mixed_response_name(model));
    return tabulate(model, request, title, add_means, error);
}

Findings *mixed_contrast_findings(MixedModel *model, MeansRequest request, GError **error) {
    bool difference = mixed_comparison(model, 0) == 0;
    const char *title = arena_format(model->arena, "Contrasts of %s, as the %s a %s b",
                                     difference ? model->design->formula->response->text
                                                : mixed_response_name(model),
                                     mixed_comparison_name(model), difference ? "−" : "/");
    return tabulate(model, request, title, add_pairs, error);
}
