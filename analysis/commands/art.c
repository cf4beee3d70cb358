#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(art_findings, argc, argv, error);
}

const Command art_command = {"art", "FILE",
                             "ANOVA on aligned ranks, for data that is far from normal",
                             "sightline-analyze art results.db --dv relative_error", run};
