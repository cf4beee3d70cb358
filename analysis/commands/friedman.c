#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(friedman_findings, argc, argv, error);
}

const Command friedman_command = {"friedman", "FILE",
                                  "Rank test across conditions, with Kendall's W",
                                  "sightline-analyze friedman results.db --dv ease", run};
