#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(anova_findings, argc, argv, error);
}

const Command anova_command = {
    "anova", "FILE", "Analysis of variance for within, between and mixed designs",
    "sightline-analyze anova results.db --dv time_s --within transparency", run};
