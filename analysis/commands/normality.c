#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(normality_findings, argc, argv, error);
}

const Command normality_command = {"normality", "FILE",
                                   "Checks the ANOVA's residuals with the Shapiro-Wilk test",
                                   "sightline-analyze normality results.db --log", run};
