// The commands that apply one method to each part of the data.
#include "analysis/commands/parts.h"

static Findings *apply(const Dataset *data, const void *method, GError **error) {
    return (*(Method *const *)method)(data, error);
}

static bool run_method(Method *method, int argc, char **argv, GError **error) {
    g_auto(AnalysisOptions) options = {0};
    if (!options_parse(&options, argc, argv, NULL, true, error))
        return false;
    g_autoptr(DataFile) input = options_open(&options, error);
    return input && analyse_parts(&options, input, apply, (const void *)&method, error);
}

static bool run_describe(int argc, char **argv, GError **error) {
    return run_method(descriptive_findings, argc, argv, error);
}

const Command describe_command = {"describe", "FILE",
                                  "Means, deviations and confidence intervals of each condition",
                                  "sightline-analyze describe results.db --by task", run_describe};

static bool run_anova(int argc, char **argv, GError **error) {
    return run_method(anova_findings, argc, argv, error);
}

const Command anova_command = {
    "anova", "FILE", "Analysis of variance for within, between and mixed designs",
    "sightline-analyze anova results.db --dv time_s --within transparency", run_anova};

static bool run_pairs(int argc, char **argv, GError **error) {
    return run_method(pairs_findings, argc, argv, error);
}

const Command pairs_command = {
    "pairs", "FILE", "Compares every two levels: t with Holm, Tukey-Kramer, Wilcoxon",
    "sightline-analyze pairs results.db --within transparency --by task", run_pairs};

static bool run_friedman(int argc, char **argv, GError **error) {
    return run_method(friedman_findings, argc, argv, error);
}

const Command friedman_command = {"friedman", "FILE",
                                  "Rank test across conditions, with Kendall's W",
                                  "sightline-analyze friedman results.db --dv ease", run_friedman};

static bool run_art(int argc, char **argv, GError **error) {
    return run_method(art_findings, argc, argv, error);
}

const Command art_command = {"art", "FILE",
                             "ANOVA on aligned ranks; misleads on skewed, Likert or 0/1 data",
                             "sightline-analyze art results.db --dv relative_error", run_art};

static bool run_normality(int argc, char **argv, GError **error) {
    return run_method(normality_findings, argc, argv, error);
}

const Command normality_command = {"normality", "FILE",
                                   "Checks the ANOVA's residuals with the Shapiro-Wilk test",
                                   "sightline-analyze normality results.db --log", run_normality};
