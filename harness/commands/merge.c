#include "db/admin/merge.h"
#include "base/command.h"
#include "trials/design/shuffle_facts.h"

#include <stdio.h>

enum {
    MOST_INPUTS = 200
};

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *output = NULL;
    gboolean rename_ids = FALSE, longer = FALSE;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &output,
         "The merged database; if it exists, its data is merged in too", "FILE"},
        {"rename", 0, 0, G_OPTION_ARG_NONE, &rename_ids,
         "Give a suffix to different people who have the same ID"},
        {"longer", 0, 0, G_OPTION_ARG_NONE, &longer,
         "Where copies of one person's run went different ways, keep the longer"},
        {0}};
    g_auto(GStrv) inputs = command_parse(argc, argv, options, 1, MOST_INPUTS, error);
    if (!inputs)
        return false;
    if (!output)
        return fail_input(error, NOWHERE, "name the merged database with --out FILE.");
    MergeRequest request = {(const char *const *)inputs, output, rename_ids, longer, shuffle_facts};
    MergeOutcome outcome = {0};
    if (!merge_databases(&request, &outcome, error))
        return false;
    fputs(outcome.notes, stderr);
    g_free(outcome.notes);
    printf("%s holds %d participant%s", output, outcome.people, outcome.people == 1 ? "" : "s");
    if (outcome.withdrawals)
        printf("; %d withdrew", outcome.withdrawals);
    puts(".");
    return true;
}

const Command merge_command = {"merge", "DB...", "Joins the databases of several stations",
                               "sightline merge lab1.db lab2.db --out all.db", run};
