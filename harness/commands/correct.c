#include "db/admin/people.h"
#include "db/read/results.h"
#include "harness/commands/options.h"
#include "harness/study/study.h"
#include "trials/session/correction.h"

#include <stdio.h>

// A pilot stays one, with as many as it has been asked for.
static bool follow_pilot(Store *store, StudyRecord *study, GError **error) {
    bool enrolled = false;
    if (!people_ever_enrolled(store, &enrolled, error))
        return false;
    g_autoptr(StudyRecord) stored = enrolled ? results_study(store, error) : NULL;
    if (stored && stored->simulated) {
        study->simulated = true;
        study->participants = MAX(study->participants, stored->participants);
    }
    return stored || !enrolled;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *database = NULL, *reason = NULL;
    const GOptionEntry options[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "The database of the study", "FILE"},
        {"reason", 0, 0, G_OPTION_ARG_FILENAME, &reason, "Why; the report shows it", "TEXT"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    if (!arguments)
        return false;
    if (!database || !reason)
        return fail_input(error, NOWHERE, "give both --db FILE and --reason TEXT.");
    if (!option_reason(reason, error))
        return false;
    g_autofree char *version = study_version_for(arguments[0], database);
    g_autoptr(Study) study = study_open_checked(version, error);
    g_autoptr(Store) store = study ? store_open(database, STORE_WRITE, error) : NULL;
    g_autofree char *difference =
        store && follow_pilot(store, study->record, error)
            ? correction_apply(store, study->protocol, study->record, reason, error)
            : NULL;
    if (!difference)
        return false;
    if (*difference)
        printf("The design is corrected (- before, + now), and every stored trial is as it was:\n"
               "%sDo the same at every other station.\n",
               difference);
    else
        printf("%s takes this design as it is. Nothing was changed.\n", database);
    return true;
}

const Command correct_command = {
    "correct", "STUDY --db FILE --reason TEXT",
    "Changes the design of a begun study, if every stored trial stays as it was",
    "sightline correct study.yaml --db study.db --reason \"wrong file in the last block\"", run};
