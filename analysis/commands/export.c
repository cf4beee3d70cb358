#include "analysis/export/export.h"
#include "analysis/report/r_script.h"
#include "base/command.h"

enum {
    MOST_SCRIPTED_TRIALS = 20000 // with more, fitting the models would outlast the export
};

static bool is_large(const DataFile *input) {
    g_autoptr(GError) error = NULL;
    g_autoptr(RowSource) trials = source_open(input, RESULTS_TRIALS, (ResultsFilter){0}, &error);
    int count = 0;
    while (trials && count <= MOST_SCRIPTED_TRIALS && source_next(trials, &error))
        count++;
    return count > MOST_SCRIPTED_TRIALS;
}

// The data matters more than the script, so a failure here only leaves that out.
static char *find_script(const char *path, Store *store, bool demanded) {
    g_autoptr(StudyRecord) study = results_study(store, NULL);
    DataFile input = {.path = path, .store = store, .study = study};
    if (!study)
        return NULL;
    if (!demanded && is_large(&input)) {
        command_say("With over %d trials, analysis.R is written only with --script.",
                    MOST_SCRIPTED_TRIALS);
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    char *script = r_script_text(&input, &error);
    if (!script)
        command_say("analysis.R is left out: %s", error->message);
    return script;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *folder = NULL;
    gboolean excluded = FALSE, training = FALSE, aborted = FALSE;
    gboolean excel = FALSE, psych_ds = FALSE, no_paths = FALSE, scripted = FALSE;
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &folder, "The folder to write; made if absent", "DIR"},
        {"excluded", 0, 0, G_OPTION_ARG_NONE, &excluded, "Include excluded participants"},
        {"training", 0, 0, G_OPTION_ARG_NONE, &training, "Include training trials"},
        {"aborted", 0, 0, G_OPTION_ARG_NONE, &aborted, "Include interrupted attempts"},
        {"excel", 0, 0, G_OPTION_ARG_NONE, &excel, "Write the CSV files for Excel, and a workbook"},
        {"psych-ds", 0, 0, G_OPTION_ARG_NONE, &psych_ds, "Add a Psych-DS dataset in DIR/psych-ds"},
        {"no-paths", 0, 0, G_OPTION_ARG_NONE, &no_paths, "Leave out camera paths and floor plans"},
        {"script", 0, 0, G_OPTION_ARG_NONE, &scripted, "Write analysis.R however large the study"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    if (!arguments)
        return false;
    if (!folder)
        return fail_input(error, NOWHERE, "name the folder to write with --out DIR.");
    g_autoptr(Store) store = store_open(arguments[0], STORE_READ, error);
    g_autofree char *script = store ? find_script(arguments[0], store, scripted) : NULL;
    ExportOptions chosen = {
        {excluded, training, aborted}, excel, psych_ds, no_paths, .script = script};
    return store && export_results(store, folder, chosen, error);
}

const Command export_command = {"export", "DB", "Writes the results as CSV files",
                                "sightline-analyze export study.db --out results", run};
