#include "analysis/commands/analysing.h"

#include "analysis/data/reading.h"

#include <stdio.h>
#include <string.h>

static bool note_people(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
                        GError **error) {
    g_autoptr(RowSource) people = source_open(input, RESULTS_PARTICIPANTS, query->include, error);
    if (!people)
        return false;
    int name = source_find(people, "participant"), status = source_find(people, "status");
    g_autoptr(GString) excluded = g_string_new(NULL);
    g_autoptr(GString) unfinished = g_string_new(NULL);
    while (source_next(people, error))
        if (strcmp(source_text(people, status), "finished") != 0)
            list_append(strcmp(source_text(people, status), "excluded") == 0 ? excluded
                                                                             : unfinished,
                        ", ", "%s", source_text(people, name));
    if (excluded->len > 0)
        notes_add(notes, "Excluded, %s: %s.",
                  query->include.excluded ? "but let in" : "and so left out", excluded->str);
    if (unfinished->len > 0)
        notes_add(notes, "Not finished: %s.", unfinished->str);
    return !*error;
}

GPtrArray *load_selection(const AnalysisOptions *options, const DataFile *input, GError **error) {
    AnalysisQuery query;
    g_autoptr(GPtrArray) notes = notes_new();
    if (!options_query(options, &query, error) ||
        (input->store && !note_people(input, &query, notes, error)))
        return NULL;
    GPtrArray *datasets = query_run(input, &query, notes, error);
    if (datasets && ((const Dataset *)datasets->pdata[0])->simulated)
        notes_add(notes, "The participants are simulated. This is no evidence about people.");
    notes_say(notes, "");
    return datasets;
}

static void print_for_people(const Findings *findings, bool apa) {
    const Dataset *data = findings->data;
    if (data && *data->part)
        printf("%s\n", data->part);
    if (apa) {
        for (guint i = 0; i < findings->sentences->len; i++)
            puts(findings->sentences->pdata[i]);
        return;
    }
    if (data)
        printf("%s: %s, %d %sparticipant%s\n", findings->title, data->measure, data->subject_count,
               data->simulated ? "simulated " : "", plural(data->subject_count));
    else
        puts(findings->title);
    g_autoptr(TextTable) table = findings_text_table(findings, format_number);
    text_table_print(table);
}

void print_findings(const AnalysisOptions *options, const GPtrArray *parts) {
    if (options->csv) {
        g_autoptr(GString) csv = findings_csv(parts, options->all_columns);
        fputs(csv->str, stdout);
        return;
    }
    for (guint i = 0; i < parts->len; i++) {
        fputs(i > 0 ? "\n" : "", stdout);
        print_for_people(parts->pdata[i], options->apa);
    }
}

// One part of a split may fail while the others are still worth having.
static Findings *apply(Method *method, const Dataset *data, GError **error) {
    notes_say(data->notes, data->part);
    g_autoptr(GError) cause = NULL;
    Findings *findings = data->problem ? NULL : method(data, &cause);
    const char *problem = cause ? cause->message : data->problem;
    if (findings)
        notes_say(findings->notes, data->part);
    else if (*data->part)
        command_say("Not analysed, %s: %s", data->part, problem);
    else
        fail_input(error, NOWHERE, "%s", problem);
    return findings;
}

bool run_method(Method *method, int argc, char **argv, GError **error) {
    g_auto(AnalysisOptions) options = {0};
    if (!options_parse(&options, argc, argv, NULL, true, error))
        return false;
    g_autoptr(DataFile) input = data_file_open(options.files[0], error);
    g_autoptr(GPtrArray) datasets = input ? load_selection(&options, input, error) : NULL;
    if (!datasets)
        return false;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)findings_free);
    for (guint i = 0; i < datasets->len; i++) {
        Findings *findings = apply(method, datasets->pdata[i], error);
        if (findings)
            g_ptr_array_add(parts, findings);
    }
    if (*error)
        return error_locate(error, IN_FILE(input->path));
    if (parts->len == 0)
        return fail_input(error, IN_FILE(input->path),
                          "no part could be analysed, for the reasons above.");
    print_findings(&options, parts);
    return true;
}
