// The tests of whole effects: the ANOVA, the aligned rank transform and Friedman's test.
#include "analysis/methods/methods.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/exact.h"

#include <math.h>

static const Quantity anova_quantities[] = {
    {"df1", "df1", FORMAT_COUNT},
    {"df2", "df2", FORMAT_COUNT},
    {"ss", NULL},
    {"ss_error", NULL},
    {"f", "F", FORMAT_STATISTIC},
    {"p", "p", FORMAT_P},
    {"pes", "ηp²", FORMAT_SHARE},
    {"ges", "ηG²", FORMAT_SHARE},
    {"mauchly_w", "Mauchly W", FORMAT_SHARE},
    {"mauchly_p", "Mauchly p", FORMAT_P},
    {"eps_gg", "GG ε", FORMAT_SHARE},
    {"p_gg", "GG p", FORMAT_P},
    {"eps_hf", "HF ε", FORMAT_SHARE},
    {"p_hf", "HF p", FORMAT_P},
    {0},
};

static const Quantity art_quantities[] = {
    {"df1", "df1", FORMAT_COUNT}, {"df2", "df2", FORMAT_COUNT},       {"f", "F", FORMAT_STATISTIC},
    {"p", "p", FORMAT_P},         {"pes", "ηp²", FORMAT_SHARE, true}, {0},
};

static const Quantity friedman_quantities[] = {
    {"chi2", "χ²", FORMAT_STATISTIC},
    {"df", "df", FORMAT_COUNT},
    {"p", "p", FORMAT_P},
    {"kendall_w", "Kendall's W", FORMAT_SHARE},
    {0},
};

static bool needs_correction(const Effect *effect) {
    return effect->error.mauchly_p < SIGNIFICANCE;
}

double effect_p(const Effect *effect) {
    return needs_correction(effect) ? effect->p_gg : effect->p;
}

char *effect_statistic(const Effect *effect) {
    double epsilon = needs_correction(effect) ? effect->error.epsilon_gg : 1;
    return g_strdup_printf("F(%s, %s) = %s",
                           format_apa(effect->freedom * epsilon, FORMAT_COUNT).text,
                           format_apa(effect->error.freedom * epsilon, FORMAT_COUNT).text,
                           format_apa(effect->f, FORMAT_STATISTIC).text);
}

static void say_effect(Findings *findings, const Effect *effect, const char *opening) {
    const Dataset *data = findings->data;
    g_autofree char *term = dataset_term(data, effect->term, " × ");
    if (isnan(effect->f)) {
        notes_add(findings->notes,
                  "%s cannot be tested: its error has zero variance, because every participant "
                  "shows exactly the same pattern.",
                  term);
        return;
    }
    g_autofree char *statistic = effect_statistic(effect);
    // Readers look for the design's own degrees of freedom, which a correction hides.
    g_autofree char *correction =
        g_strdup_printf(" (Greenhouse–Geisser corrected, ε = %s; uncorrected F(%d, %d) = %s, %s)",
                        format_apa(effect->error.epsilon_gg, FORMAT_SHARE).text, effect->freedom,
                        effect->error.freedom, format_apa(effect->f, FORMAT_STATISTIC).text,
                        format_apa_p(effect->p).text);
    bool main = __builtin_popcount(effect->term) == 1;
    findings_say(findings, "%sthe %s%s%s on %s was %ssignificant, %s, %s, ηp² = %s%s%s.", opening,
                 main ? "effect of " : "", term, main ? "" : " interaction", data->measure,
                 effect_p(effect) < SIGNIFICANCE ? "" : "not ", statistic,
                 format_apa_p(effect_p(effect)).text,
                 format_apa(effect->partial_eta, FORMAT_SHARE).text,
                 needs_correction(effect) ? correction : "", tasks_caveat(data, effect->term));
}

static Findings *require_a_test(Findings *findings, GError **error) {
    if (findings->sentences->len > 0)
        return findings;
    fail_input(error, NOWHERE,
               "%s has zero error variance: every participant shows exactly the same pattern, so "
               "no effect can be tested. Check that rows were not copied.",
               findings->data->measure);
    findings_free(findings);
    return NULL;
}

static void note_singular(Findings *findings, const Effect *effect) {
    g_autofree char *term = dataset_term(findings->data, effect->term, " × ");
    double lowest = 1.0 / effect->error.dimension;
    double p = f_above(effect->f, effect->freedom * lowest, effect->error.freedom * lowest);
    notes_add(findings->notes,
              "Sphericity cannot be judged for %s: there are too few participants, or too little "
              "variation, for its levels. Its p is uncorrected; the strictest correction gives %s.",
              term, format_apa_p(p).text);
}

static void note_normality(Findings *findings, const Stratum *stratum) {
    g_autofree char *term = stratum->within ? dataset_term(findings->data, stratum->within, " × ")
                                            : g_strdup("the comparison of groups");
    if (stratum->normality.p < SIGNIFICANCE)
        notes_add(findings->notes,
                  "The residuals for %s do not look normal, Shapiro–Wilk W = %s, %s.", term,
                  format_apa(stratum->normality.w, FORMAT_SHARE).text,
                  format_apa_p(stratum->normality.p).text);
}

Findings *anova_findings(const Dataset *data, GError **error) {
    if (!dataset_check_testable(data, error))
        return NULL;
    Findings *findings = findings_new(data, "ANOVA", NAMES("effect"), anova_quantities);
    g_autoptr(GArray) effects = anova_effects(data);
    for (guint i = 0; i < effects->len; i++) {
        const Effect *effect = &g_array_index(effects, Effect, i);
        const Stratum *stratum = &effect->error;
        g_autofree char *term = dataset_term(data, effect->term, ":");
        findings_add_row(findings, NAMES(term),
                         (double[]){effect->freedom, stratum->freedom, effect->squares,
                                    stratum->squares, effect->f, effect->p, effect->partial_eta,
                                    effect->generalized_eta, stratum->mauchly_w, stratum->mauchly_p,
                                    stratum->epsilon_gg, effect->p_gg, stratum->epsilon_hf,
                                    effect->p_hf});
        say_effect(findings, effect, "");
        if (stratum->singular)
            note_singular(findings, effect);
        note_normality(findings, stratum);
    }
    return require_a_test(findings, error);
}

Findings *order_findings(const Dataset *data, int groups) {
    Effect effect = anova_effect(data, dataset_within(data));
    int spent = groups * effect.freedom;
    if (spent >= effect.error.freedom)
        return NULL;
    Findings *findings = findings_new(data, "Order", NULL, art_quantities);
    effect.f *= 1 - (double)spent / effect.error.freedom;
    effect.error.freedom -= spent;
    effect.p = f_above(effect.f, effect.freedom, effect.error.freedom);
    say_effect(findings, &effect, "");
    return findings;
}

static bool check_crossed(const Dataset *data, GError **error) {
    for (int i = 0; i < data->factor_count; i++) {
        int outer = data->factors[i].outer;
        if (outer != NOT_NESTED)
            return fail_input(error, NOWHERE,
                              "%s is nested in %s, and aligning needs crossed factors. Move %s to "
                              "--by.",
                              data->factors[i].name, data->factors[outer].name,
                              data->factors[outer].name);
    }
    return true;
}

Findings *art_findings(const Dataset *data, GError **error) {
    if (!dataset_check_testable(data, error) || !check_crossed(data, error))
        return NULL;
    Findings *findings =
        findings_new(data, "Aligned rank transform ANOVA", NAMES("effect"), art_quantities);
    notes_add(findings->notes,
              "Warning: on skewed, Likert or 0/1 data the aligned rank transform finds effects "
              "that are not there far more often than 5%% of the time, above all when another "
              "factor has a large one. Prefer mixed, or anova --log for times.");
    g_autoptr(GArray) plain = anova_effects(data);
    for (guint i = 0; i < plain->len; i++) {
        // Ranking can make up an error variance that the data does not have.
        Effect effect = g_array_index(plain, Effect, i);
        if (!isnan(effect.f))
            effect = aligned_rank_effect(data, effect.term);
        g_autofree char *term = dataset_term(data, effect.term, ":");
        findings_add_row(findings, NAMES(term),
                         (double[]){effect.freedom, effect.error.freedom, effect.f, effect.p,
                                    effect.partial_eta});
        say_effect(findings, &effect, "on aligned ranks, ");
    }
    return require_a_test(findings, error);
}

Findings *friedman_findings(const Dataset *data, GError **error) {
    if (!dataset_check_testable(data, error))
        return NULL;
    bool within = data->cell_count > 1;
    RankTest test = rank_test(data);
    if (isnan(test.chi_square)) {
        fail_input(error, NOWHERE,
                   "%s has zero variance within participants: each has the same value in every "
                   "condition. There is nothing to rank.",
                   data->measure);
        return NULL;
    }
    const char *title = within ? "Friedman test" : "Kruskal–Wallis test";
    Findings *findings = findings_new(data, title, NULL, friedman_quantities);
    findings_add_row(findings, NULL,
                     (double[]){test.chi_square, test.freedom, test.p, test.kendall_w});
    FactorSet factors = within ? dataset_within(data) : dataset_between(data);
    g_autofree char *term = dataset_term(data, factors, " × ");
    g_autofree char *size =
        g_strconcat(", Kendall's W = ", format_apa(test.kendall_w, FORMAT_SHARE).text, NULL);
    findings_say(findings,
                 "a %s showed %s significant difference in %s between the %d %s of %s, "
                 "χ²(%d, N = %d) = %s, %s%s%s.",
                 title, test.p < SIGNIFICANCE ? "a" : "no", data->measure, test.freedom + 1,
                 __builtin_popcount(factors) > 1 ? "conditions" : "levels", term, test.freedom,
                 data->subject_count, format_apa(test.chi_square, FORMAT_STATISTIC).text,
                 format_apa_p(test.p).text, within ? size : "", tasks_caveat(data, factors));
    if (__builtin_popcount(factors) > 1)
        notes_add(findings->notes, "The test ranks the %d combinations of %s as one factor.",
                  test.freedom + 1, term);
    g_autofree char *groups = dataset_term(data, dataset_between(data), " × ");
    if (within && *groups)
        notes_add(findings->notes, "The Friedman test pools the groups of %s.", groups);
    if (!within)
        notes_add(findings->notes, "With no within factor, the test is Kruskal and Wallis's.");
    double exact = exact_test(data).p;
    if (!isnan(exact))
        notes_add(findings->notes,
                  "With two conditions χ² is a poor approximation. Report the exact %s test: %s.",
                  within ? "sign" : "rank-sum", format_apa_p(exact).text);
    return findings;
}

Findings *rank_findings(const Dataset *data, GError **error) {
    ExactTest test = exact_test(data);
    if (isnan(test.p))
        return friedman_findings(data, error);
    if (!dataset_check_testable(data, error))
        return NULL;
    static const Quantity quantities[] = {{"p", "p", FORMAT_P}, {0}};
    Findings *findings = findings_new(data, "Exact test", NULL, quantities);
    findings_add_row(findings, NULL, &test.p);
    bool within = data->cell_count > 1;
    FactorSet factors = within ? dataset_within(data) : dataset_between(data);
    g_autofree char *term = dataset_term(data, factors, " × ");
    g_autofree char *first = dataset_label(data, within ? data->cells : data->groups, factors);
    g_autofree char *counts =
        g_strdup_printf(" (higher with “%s” for %d participant%s, lower for %d, the same for %d)",
                        first, test.higher, plural(test.higher), test.lower,
                        data->subject_count - test.higher - test.lower);
    findings_say(findings,
                 "an exact %s test showed %s significant difference in %s between the 2 levels of "
                 "%s%s, N = %d, %s%s.",
                 within ? "sign" : "rank-sum", test.p < SIGNIFICANCE ? "a" : "no", data->measure,
                 term, within ? counts : "", data->subject_count, format_apa_p(test.p).text,
                 tasks_caveat(data, factors));
    return findings;
}
