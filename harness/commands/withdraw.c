#include "base/platform/system.h"
#include "db/admin/people.h"
#include "harness/commands/options.h"

#include <stdio.h>

static bool confirm(const DatabaseArguments *arguments, GError **error) {
    fprintf(stderr, "Erase all data of \"%s\" from %s? This cannot be undone. [y/N] ",
            arguments->participant, arguments->database);
    char reply[16] = "";
    if (fgets(reply, sizeof reply, stdin) &&
        (g_ascii_strcasecmp(g_strstrip(reply), "y") == 0 || g_ascii_strcasecmp(reply, "yes") == 0))
        return true;
    return fail_input(error, NOWHERE, "nothing was erased. Answer y to erase.");
}

static bool run(int argc, char **argv, GError **error) {
    gboolean yes = FALSE;
    const GOptionEntry options[] = {{"yes", 'y', 0, G_OPTION_ARG_NONE, &yes, "Do not ask first"},
                                    {0}};
    g_auto(DatabaseArguments) arguments = {0};
    if (!database_arguments_parse(argc, argv, options, &arguments, error))
        return false;
    g_autoptr(Store) store = store_open(arguments.database, STORE_WRITE, error);
    bool found = false;
    if (!store || !people_has(store, arguments.participant, &found, error))
        return false;
    if (found && !yes && system_is_terminal(stdin) && !confirm(&arguments, error))
        return false;
    if (!people_withdraw(store, arguments.participant, error))
        return false;
    if (found)
        printf("\"%s\" is erased from %s.\n", arguments.participant, arguments.database);
    else
        printf("There is no \"%s\" in %s. An interrupted withdrawal is now complete.\n",
               arguments.participant, arguments.database);
    command_say("Copies, other stations' databases, exports and reports still hold the data.");
    return true;
}

const Command withdraw_command = {"withdraw", "DB ID", "Erases a participant's data for good",
                                  "sightline withdraw study.db P07", run};
