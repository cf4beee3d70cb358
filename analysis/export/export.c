#include "analysis/export/export.h"

#include "base/command.h"
#include "base/csv/table.h"

#include <string.h>

#define DICTIONARY "dictionary"
#define SCRIPT "analysis.R"
#define CHECKSUM "\n# Unless it is edited, the next export replaces this file. "
#define WORKBOOK "results.xlsx"

static const struct {
    ResultsTable table;
    SheetDescription sheet;
    bool of_paths;
} tidy_tables[] = {
    {RESULTS_TRIALS, {"trials", true, true}},
    {RESULTS_ANSWERS, {"answers", true, true}},
    {RESULTS_PARTICIPANTS, {"participants", true, true}},
    {RESULTS_THRESHOLDS, {"thresholds", true, true}},
    {RESULTS_CONSENTS, {"consent"}},
    {RESULTS_PATHS, {"paths"}, .of_paths = true},
    {RESULTS_PLAN_LINES, {"floor_plans"}, .of_paths = true},
};

static const Variable dictionary_columns[] = {
    {.name = "file", .meaning = "The file that has the column"},
    {.name = "column", .meaning = "The column's name"},
    {.name = "type", .meaning = "text, integer or number"},
    {.name = "unit", .meaning = "The unit, if it has one"},
    {.name = "description", .meaning = "What it holds"},
    {.name = "values", .meaning = "A factor's levels, or a question's range or options"},
};

static bool is_wanted(const Column *column, ResultsFilter filter) {
    return column->use == COLUMN_OF_ATTEMPTS   ? filter.training || filter.aborted
           : column->use == COLUMN_OF_EXCLUDED ? filter.excluded
                                               : true;
}

static bool write_tidy(Export *export, ResultsTable table, SheetDescription description,
                       GError **error) {
    ResultsFilter filter = export->options.filter;
    g_autoptr(Rows) rows = results_open(export->store, table, filter, error);
    if (!rows)
        return false;
    g_autoptr(Sheet) sheet = sheet_begin(export, description);
    int count = rows_column_count(rows);
    for (int i = 0; i < count; i++)
        if (is_wanted(rows_column(rows, i), filter))
            sheet_add_column(sheet, export_variable(export, rows_column(rows, i)));
    sheet_end_row(sheet);
    while (!staging_has_failed(export->staging) && rows_next(rows, error)) {
        for (int i = 0; i < count; i++)
            if (is_wanted(rows_column(rows, i), filter))
                sheet_add_cell(sheet, rows_text(rows, i));
        sheet_end_row(sheet);
    }
    return !*error;
}

static void write_dictionary(Export *export) {
    static const char *const type_names[] = {[COLUMN_TEXT] = "text",
                                             [COLUMN_WHOLE] = "integer",
                                             [COLUMN_REAL] = "number",
                                             [COLUMN_SINGLE] = "number"};
    g_autoptr(Sheet) sheet =
        sheet_begin(export, (SheetDescription){DICTIONARY, .in_workbook = true});
    for (size_t i = 0; i < G_N_ELEMENTS(dictionary_columns); i++)
        sheet_add_column(sheet, dictionary_columns[i]);
    sheet_end_row(sheet);
    for (guint i = 0; i < export->variables->len; i++) {
        Variable variable = g_array_index(export->variables, Variable, i);
        const char *cells[] = {variable.file, variable.name,    type_names[variable.type],
                               variable.unit, variable.meaning, variable.values};
        for (size_t column = 0; column < G_N_ELEMENTS(cells); column++)
            sheet_add_cell(sheet, cells[column] ? cells[column] : "");
        sheet_end_row(sheet);
    }
}

static void write_script(Export *export, const char *script) {
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA1, script, -1);
    fprintf(staging_create(export->staging, SCRIPT), "%s" CHECKSUM "%s\n", script, sum);
    g_string_append(export->summary, SCRIPT "\n");
}

static bool script_is_unedited(const char *folder) {
    g_autofree char *path = g_build_filename(folder, SCRIPT, NULL), *text = NULL;
    const char *end =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) && g_file_get_contents(path, &text, NULL, NULL)
            ? g_strrstr(text, CHECKSUM)
            : NULL;
    if (!end)
        return false;
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA1, text, end - text);
    g_autofree char *expected = g_strconcat(CHECKSUM, sum, "\n", NULL);
    return strcmp(end, expected) == 0;
}

static bool write_tables(Export *export, GError **error) {
    for (size_t i = 0; i < G_N_ELEMENTS(tidy_tables); i++)
        if (!(tidy_tables[i].of_paths && export->options.no_paths) &&
            !write_tidy(export, tidy_tables[i].table, tidy_tables[i].sheet, error))
            return false;
    if (!wide_write(export, error))
        return false;
    write_dictionary(export);
    if (export->options.script)
        write_script(export, export->options.script);
    if (export->options.psych_ds)
        psych_ds_describe(export);
    return true;
}

static bool write_files(Export *export, GError **error) {
    if (!export->options.excel)
        return write_tables(export, error);
    export->workbook = workbook_begin(export->staging, WORKBOOK);
    bool written = write_tables(export, error), fits = workbook_end(export->workbook);
    g_string_append(export->summary, WORKBOOK "\n");
    return written && (fits || fail_input(error, NOWHERE,
                                          "a table has more than Excel's 1,048,576 rows or 16,384 "
                                          "columns. Export without --excel."));
}

// The files of an earlier export to this folder, which its dictionary lists.
static GHashTable *earlier_files(const char *folder, const StudyRecord *study) {
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *path = g_build_filename(folder, DICTIONARY ".csv", NULL);
    g_autoptr(Table) table =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? table_open(path, NULL) : NULL;
    for (int i = 0; i < (int)G_N_ELEMENTS(dictionary_columns); i++)
        if (!table || table_find_column(table, dictionary_columns[i].name) != i)
            return names;
    while (table_next_row(table, NULL))
        g_hash_table_add(names, g_strdup(table_text(table, 0)));
    if (script_is_unedited(folder))
        g_hash_table_add(names, g_strdup(SCRIPT));
    g_autofree char *workbook = g_build_filename(folder, WORKBOOK, NULL);
    if (workbook_is_own(workbook))
        g_hash_table_add(names, g_strdup(WORKBOOK));
    for (size_t i = 0; i < G_N_ELEMENTS(tidy_tables); i++)
        g_hash_table_add(names, psych_ds_data_path(study, tidy_tables[i].sheet.name));
    return names;
}

// It may hold people who have since withdrawn.
static void warn_if_left(const char *folder, const char *name, bool written) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (!written && g_file_test(path, G_FILE_TEST_EXISTS))
        command_say("%s is not part of this export and was left as it was.", path);
}

bool export_results(Store *store, const char *folder, ExportOptions options, GError **error) {
    g_autoptr(StudyRecord) study = results_study(store, error);
    g_autoptr(Staging) staging = study ? staging_begin(folder, error) : NULL;
    if (!staging)
        return false;
    g_autoptr(Arena) arena = arena_new();
    GArray *variables = arena_list(arena, sizeof(Variable));
    g_autoptr(GString) summary = g_string_new(NULL);
    g_autoptr(GHashTable) earlier = earlier_files(folder, study);
    Export export = {store, study, options, staging, NULL, variables, arena, summary};
    if (!write_files(&export, error) || !staging_publish(staging, earlier, error))
        return false;
    printf("Exported %s participants to %s:\n%s", study->simulated ? "simulated" : "the", folder,
           summary->str);
    warn_if_left(folder, WORKBOOK, options.excel);
    warn_if_left(folder, PSYCH_DS_FOLDER, options.psych_ds);
    warn_if_left(folder, "paths.csv", !options.no_paths);
    warn_if_left(folder, "floor_plans.csv", !options.no_paths);
    return true;
}
