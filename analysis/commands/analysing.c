#include "analysis/commands/analysing.h"

#include "base/csv/table.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

void options_split_names(char ***list) {
    if (!*list)
        return;
    g_autofree char *joined = g_strjoinv(",", *list);
    g_strfreev(*list);
    char **kept = *list = g_strsplit(strcmp(joined, "none") == 0 ? "" : joined, ",", -1);
    for (char **name = *list; *name; name++)
        if (*g_strstrip(*name))
            *kept++ = *name;
        else
            g_free(*name);
    *kept = NULL;
}

// `--dv a,b` lists the columns of a wide table, unless a column has that very name.
static void find_wide_table(AnalysisOptions *options) {
    const char *path = options->files[0];
    if (!path || !options->measure || !strchr(options->measure, ',') || store_is_database(path))
        return;
    // A pipe can be read only once.
    g_autoptr(Table) table =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? table_open(path, NULL) : NULL;
    if (!table || table_find_column(table, options->measure) >= 0)
        return;
    options->wide_columns = g_strdupv((char *[]){options->measure, NULL});
    options_split_names(&options->wide_columns);
    g_free(options->measure);
    options->measure = g_strdup(WIDE_MEASURE);
    // The factors that no column holds lie across the columns. With `--within none` they are
    // averaged.
    g_autoptr(GStrvBuilder) factors = g_strv_builder_new();
    int count = 0, across = 0;
    for (; options->within && options->within[count]; count++)
        if (table_find_column(table, options->within[count]) < 0) {
            g_strv_builder_add(factors, options->within[count]);
            across++;
        }
    if (!across && (count > 0 || !options->within)) {
        g_strv_builder_add(factors, "condition");
        options->within = g_renew(char *, options->within, count + 2);
        options->within[count] = g_strdup("condition");
        options->within[count + 1] = NULL;
    }
    options->wide_factors = g_strv_builder_end(factors);
}

DataFile *options_open(const AnalysisOptions *options, GError **error) {
    for (char **path = options->files; *path; path++)
        if ((options->files[1] || options->missing) && store_is_database(*path)) {
            fail_input(error, IN_FILE(g_intern_string(*path)), "this is a database, and %s",
                       options->missing ? "--missing is for CSV files. Use --where."
                                        : "only CSV files are read together. Join databases with "
                                          "`sightline merge`.");
            return NULL;
        }
    DataFile *input = data_file_open(options->files[0], error);
    if (input)
        input->tables = (TableRequest){
            (const char *const *)options->files, (const char *const *)options->missing,
            (const char *const *)options->wide_columns, (const char *const *)options->wide_factors};
    return input;
}

bool options_parse(AnalysisOptions *options, int argc, char **argv, const GOptionEntry *own,
                   bool needs_file, GError **error) {
    const GOptionArg text = G_OPTION_ARG_FILENAME, list = G_OPTION_ARG_FILENAME_ARRAY;
    const GOptionEntry shared[] = {
        {"subject", 0, 0, text, &options->subject, "Who is who (default: participant)", "COLUMN"},
        {"dv", 0, 0, text, &options->measure,
         "The measure (default: time_s); or " POOLED_ERROR
         ", threshold, a question's item, or a wide table's columns A,B",
         "COLUMN"},
        {"within", 0, 0, list, &options->within, "Within factors, or none (default: the design's)",
         "A,B"},
        {"between", 0, 0, list, &options->between,
         "Between factors, or none (default: the design's)", "A,B"},
        {"by", 0, 0, list, &options->by, "Analyse each level of these apart", "A,B"},
        {"average-by", 0, 0, text, &options->average_by,
         "Average each level's rows first, so that all count alike; usually task", "COLUMN"},
        {"where", 0, 0, list, &options->where,
         "Keep rows: task=a,b or participant!=P03 or \"time_s<60\"; may be repeated", "RULE"},
        {"missing", 0, 0, list, &options->missing,
         "Read these cells of a CSV file as empty, such as NA,-99", "A,B"},
        {"include", 0, 0, list, &options->include, "Let in: excluded, training, aborted, marked",
         "WHAT"},
        {"log", 0, 0, G_OPTION_ARG_NONE, &options->log, "Take each row's natural logarithm"},
        {"outliers", 0, 0, text, &options->outliers, "Remove rows by sd:3, mad:2.5, iqr:1.5, ...",
         "RULE"},
        {"outliers-in", 0, 0, text, &options->outlier_scope,
         "Judge rows within each condition (default), or each participant's",
         "condition|participant"},
        {"csv", 0, 0, G_OPTION_ARG_NONE, &options->csv, "Print CSV at full precision"},
        {"all-columns", 0, 0, G_OPTION_ARG_NONE, &options->all_columns,
         "Print CSV with further columns, such as confidence intervals"},
        {"apa", 0, 0, G_OPTION_ARG_NONE, &options->apa, "Print APA sentences"},
    };
    g_autoptr(GArray) entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (; own && own->long_name; own++)
        g_array_append_vals(entries, own, 1);
    g_array_append_vals(entries, shared, G_N_ELEMENTS(shared));
    options->files =
        command_parse(argc, argv, (GOptionEntry *)entries->data, needs_file, G_MAXINT, error);
    if (options->missing) { // "none" is a word like any other here
        g_autofree char *words = g_strjoinv(",", options->missing);
        g_strfreev(options->missing);
        options->missing = g_strsplit(words, ",", -1);
    }
    options_split_names(&options->within);
    options_split_names(&options->between);
    options_split_names(&options->by);
    options_split_names(&options->include);
    if (options->files)
        find_wide_table(options);
    options->csv |= options->all_columns;
    if (options->files && options->csv && options->apa)
        return fail_input(error, NOWHERE, "--csv and --apa are different forms. Choose one.");
    return options->files != NULL;
}

void options_clear(AnalysisOptions *options) {
    g_free(options->subject);
    g_free(options->measure);
    g_free(options->average_by);
    g_free(options->outliers);
    g_free(options->outlier_scope);
    g_strfreev(options->within);
    g_strfreev(options->between);
    g_strfreev(options->by);
    g_strfreev(options->where);
    g_strfreev(options->include);
    g_strfreev(options->files);
    g_strfreev(options->missing);
    g_strfreev(options->wide_columns);
    g_strfreev(options->wide_factors);
}

int options_choose(const char *option, const char *word, const char *const *choices,
                   GError **error) {
    int index = text_index(word, choices);
    if (index < 0) {
        g_autofree char *remedy = text_suggest(word, choices);
        fail_input(error, NOWHERE, "%s does not take \"%s\". %s", option, word, remedy);
    }
    return index;
}

bool options_query(const AnalysisOptions *options, AnalysisQuery *query, GError **error) {
    *query = (AnalysisQuery){.subject = options->subject,
                             .measure = options->measure,
                             .within = (const char *const *)options->within,
                             .between = (const char *const *)options->between,
                             .by = (const char *const *)options->by,
                             .average_by = options->average_by,
                             .where = (const char *const *)options->where,
                             .log = options->log};
    bool *flags[] = {&query->include.excluded, &query->include.training, &query->include.aborted,
                     &query->include_marked};
    for (char **word = options->include; word && *word; word++) {
        int index = options_choose("--include", *word,
                                   NAMES("excluded", "training", "aborted", "marked"), error);
        if (index < 0)
            return false;
        *flags[index] = true;
    }
    if (options->outlier_scope) {
        int index = options_choose("--outliers-in", options->outlier_scope,
                                   NAMES("condition", "participant"), error);
        if (index < 0)
            return false;
        if (!options->outliers)
            return fail_input(error, NOWHERE, "--outliers-in needs a rule. Add --outliers.");
        query->outliers.each_participant = index == 1;
    }
    return !options->outliers || outlier_rule_parse(options->outliers, &query->outliers, error);
}

bool check_output_path(const char *path, const char *example, GError **error) {
    if (!*path || (g_file_test(path, G_FILE_TEST_EXISTS) &&
                   (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || store_is_database(path))))
        return fail_input(error, IN_FILE(g_intern_string(path)),
                          "this is a database, a folder or a device. Give --out a name such as %s.",
                          example);
    return true;
}

bool note_people(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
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
    if (data && data->subject_count > 0)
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
