// The methods that describe the data and test no effect.
#include "analysis/methods/methods.h"

#include "analysis/stats/distributions.h"

#include <math.h>

static const Quantity descriptive_quantities[] = {
    {"n", "n", FORMAT_COUNT},
    {"mean", "M", FORMAT_AMOUNT},
    {"sd", "SD", FORMAT_AMOUNT},
    {"ci_low", "95% CI", FORMAT_AMOUNT, .interval = true},
    {"ci_high"},
    {"within_ci_low", "within-subject CI", FORMAT_AMOUNT, .interval = true},
    {"within_ci_high"},
    {"median", "Mdn", FORMAT_AMOUNT},
    {"q1"},
    {"q3"},
    {"min"},
    {"max"},
    {0},
};

// The same numbers, showing those that suit the steps of a scale.
static const Quantity rating_quantities[] = {
    {"n", "n", FORMAT_COUNT},
    {"mean", "M", FORMAT_STATISTIC},
    {"sd", "SD", FORMAT_STATISTIC},
    {"ci_low"},
    {"ci_high"},
    {"within_ci_low"},
    {"within_ci_high"},
    {"median", "Mdn", FORMAT_STATISTIC},
    {"q1", "quartiles", FORMAT_STATISTIC, .interval = true},
    {"q3"},
    {0},
};

static const Quantity normality_quantities[] = {
    {"n", "residuals", FORMAT_COUNT},
    {"w", "W", FORMAT_SHARE},
    {"p", "p", FORMAT_P},
    {"skewness", "skewness", FORMAT_STATISTIC},
    {"kurtosis", "excess kurtosis", FORMAT_STATISTIC},
    {0},
};

static Findings *conditions_table(const Dataset *data, const Quantity *quantities) {
    const char *names[MOST_FACTORS + 1] = {0};
    for (int i = 0; i < data->factor_count; i++)
        names[i] = data->factors[i].name;
    return findings_new(data, "Descriptives", names, quantities);
}

Findings *descriptives_new(const Dataset *data) {
    return conditions_table(data, descriptive_quantities);
}

void descriptives_add(Findings *findings, int group, int cell, Descriptives found, Range own,
                      Range within) {
    const Dataset *data = findings->data;
    Cell condition = dataset_condition(data, group, cell);
    const char *levels[MOST_FACTORS] = {0};
    for (int i = 0; i < data->factor_count; i++)
        levels[i] = data->factors[i].levels[condition.level[i]];
    findings_add_row(findings, levels,
                     (double[]){found.summary.count, found.summary.mean, found.summary.deviation,
                                own.low, own.high, within.low, within.high, found.median,
                                found.lower_quartile, found.upper_quartile, found.least,
                                found.most});
}

static void add_condition(Findings *findings, int group, int cell) {
    const Dataset *data = findings->data;
    Descriptives found = describe_condition(data, group, cell);
    double mean = found.summary.mean;
    descriptives_add(findings, group, cell, found,
                     (Range){mean - found.margin, mean + found.margin},
                     (Range){mean - found.within_margin, mean + found.within_margin});
    double margin = fmax(found.margin, found.within_margin);
    if (findings->quantities == descriptive_quantities && found.least >= 0 &&
        (mean - margin < 0 || (found.most == 1 && mean + margin > 1)))
        notes_add(findings->notes,
                  "Warning: some intervals reach below 0 or above 1, where %s may be impossible. "
                  "They assume normal data that varies alike in all conditions. estimate --means "
                  "gives bounded ones.",
                  data->measure);
    Cell condition = dataset_condition(data, group, cell);
    g_autofree char *label =
        dataset_label(data, &condition, dataset_between(data) | dataset_within(data));
    findings_say(findings, "the mean %s%s%s was %s (%s%s%sn = %d).", data->measure,
                 *label ? " for " : "", label, format_apa(mean, FORMAT_AMOUNT).text,
                 found.summary.count > 1 ? "SD = " : "",
                 format_apa(found.summary.deviation, FORMAT_AMOUNT).text,
                 found.summary.count > 1 ? ", " : "", found.summary.count);
}

static Findings *describe(const Dataset *data, const Quantity *quantities) {
    Findings *findings = conditions_table(data, quantities);
    for (int group = 0; group < data->group_count; group++)
        for (int cell = 0; cell < data->cell_count; cell++)
            add_condition(findings, group, cell);
    return findings;
}

Findings *descriptive_findings(const Dataset *data, G_GNUC_UNUSED GError **error) {
    return describe(data, descriptive_quantities);
}

Findings *rating_findings(const Dataset *data, G_GNUC_UNUSED GError **error) {
    return describe(data, rating_quantities);
}

static void add_stratum(Findings *findings, const Stratum *stratum) {
    const Normality *found = &stratum->normality;
    g_autofree char *term = stratum->within ? dataset_term(findings->data, stratum->within, ":")
                                            : g_strdup("participants");
    findings_add_row(
        findings, NAMES(term),
        (double[]){found->count, found->w, found->p, found->skewness, found->kurtosis});
    if (isnan(found->w))
        notes_add(findings->notes,
                  "There is no Shapiro–Wilk test for %s: it needs 3 to %d residuals that vary.",
                  term, SHAPIRO_MOST);
    else
        findings_say(findings,
                     "the residuals of %s for %s %s significantly from normality, Shapiro–Wilk "
                     "W = %s, %s.",
                     findings->data->measure, term,
                     found->p < SIGNIFICANCE ? "departed" : "did not depart",
                     format_apa(found->w, FORMAT_SHARE).text, format_apa_p(found->p).text);
}

Findings *normality_findings(const Dataset *data, GError **error) {
    if (!dataset_check_testable(data, error))
        return NULL;
    Findings *findings =
        findings_new(data, "Normality of the residuals", NAMES("stratum"), normality_quantities);
    g_autoptr(GArray) strata = anova_strata(data);
    // No effect is tested against the participants' means unless there are groups.
    for (guint i = data->between_count == 0; i < strata->len; i++)
        add_stratum(findings, &g_array_index(strata, Stratum, i));
    return findings;
}
