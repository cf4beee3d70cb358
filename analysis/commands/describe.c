#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(descriptive_findings, argc, argv, error);
}

const Command describe_command = {"describe", "FILE",
                                  "Means, deviations and confidence intervals of each condition",
                                  "sightline-analyze describe results.db --by task", run};
