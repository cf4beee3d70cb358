#include "analysis/commands/analysing.h"

static bool run(int argc, char **argv, GError **error) {
    return run_method(pairs_findings, argc, argv, error);
}

const Command pairs_command = {
    "pairs", "FILE", "Compares every two levels: t with Holm, Tukey-Kramer, Wilcoxon",
    "sightline-analyze pairs results.db --within transparency --by task", run};
