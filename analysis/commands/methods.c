// The commands that apply one method to each part of the data.
#include "analysis/commands/analysing.h"

// One part of a split may fail while the others are still worth having.
static Findings *apply(Method *method, const Dataset *data, GError **error) {
    notes_say(data->notes, data->part);
    g_autoptr(GError) cause = NULL;
    Findings *findings = data->problem ? NULL : method(data, &cause);
    const char *problem = cause ? cause->message : data->problem;
    if (findings)
        notes_say(findings->notes, data->part);
    else if (*data->part)
        command_say("Not analysed, %s: %s", data->part, problem);
    else
        fail_input(error, NOWHERE, "%s", problem);
    return findings;
}

static bool run_method(Method *method, int argc, char **argv, GError **error) {
    g_auto(AnalysisOptions) options = {0};
    if (!options_parse(&options, argc, argv, NULL, true, error))
        return false;
    g_autoptr(DataFile) input = options_open(&options, error);
    g_autoptr(GPtrArray) datasets = input ? load_selection(&options, input, error) : NULL;
    if (!datasets)
        return false;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    for (guint i = 0; i < datasets->len; i++) {
        Findings *findings = apply(method, datasets->pdata[i], error);
        if (findings)
            g_ptr_array_add(parts, findings);
    }
    if (*error)
        return error_locate(error, IN_FILE(input->path));
    if (parts->len == 0)
        return fail_input(error, IN_FILE(input->path),
                          "no part could be analysed, for the reasons above.");
    print_findings(&options, parts);
    return true;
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
                             "ANOVA on aligned ranks, for data that is far from normal",
                             "sightline-analyze art results.db --dv relative_error", run_art};

static bool run_normality(int argc, char **argv, GError **error) {
    return run_method(normality_findings, argc, argv, error);
}

const Command normality_command = {"normality", "FILE",
                                   "Checks the ANOVA's residuals with the Shapiro-Wilk test",
                                   "sightline-analyze normality results.db --log", run_normality};
