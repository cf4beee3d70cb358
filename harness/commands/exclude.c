#include "db/admin/people.h"
#include "harness/commands/options.h"

#include <stdio.h>

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *reason = NULL;
    gboolean undo = FALSE;
    const GOptionEntry options[] = {
        {"reason", 0, 0, G_OPTION_ARG_FILENAME, &reason, "Why; the report shows it", "TEXT"},
        {"undo", 0, 0, G_OPTION_ARG_NONE, &undo, "Take an exclusion back"},
        {0}};
    g_auto(DatabaseArguments) arguments = {0};
    if (!database_arguments_parse(argc, argv, options, &arguments, error))
        return false;
    if (undo == (reason != NULL))
        return fail_input(error, NOWHERE, "give either --reason TEXT, to exclude, or --undo.");
    if (!option_reason(reason, error))
        return false;
    g_autoptr(Store) store = store_open(arguments.database, STORE_WRITE, error);
    if (!store || !people_exclude(store, arguments.participant, reason, error))
        return false;
    g_autofree char *shared = people_shared_slots(store, error);
    if (!shared)
        return false;
    printf("\"%s\" is %s.\n", arguments.participant,
           undo ? "included" : "excluded and no longer holds a slot; their data is kept");
    fputs(shared, stderr);
    return true;
}

const Command exclude_command = {"exclude", "DB ID",
                                 "Leaves a participant out of the results and frees their slot",
                                 "sightline exclude study.db P07 --reason \"left early\"", run};
