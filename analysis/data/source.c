#include "analysis/data/source.h"

#include "analysis/data/notes.h"
#include "base/csv/cell_number.h"
#include "base/csv/table.h"
#include "base/text.h"

#include <math.h>

struct RowSource {
    const char *path;
    const char *paths[2];
    const char **doubtful; // for each column, a level that may stand for no value
    TextTables *table;     // or else:
    Rows *rows;
    const char **names;
};

DataFile *data_file_open(const char *path, GError **error) {
    g_autoptr(DataFile) input = g_new0(DataFile, 1);
    input->path = g_intern_string(path);
    if (store_is_database(path)) {
        input->store = store_open(path, STORE_READ, error);
        if (!input->store || !(input->study = results_study(input->store, error)))
            return NULL;
    }
    return g_steal_pointer(&input);
}

DataFile *data_file_open_database(const char *path, GError **error) {
    g_autoptr(DataFile) input = data_file_open(path, error);
    if (input && !input->store) {
        fail_input(error, IN_FILE(input->path),
                   "%s. Name a study's database; for a CSV file, use anova and the other commands.",
                   g_file_test(path, G_FILE_TEST_EXISTS) ? "this is not a database"
                                                         : "there is no such file");
        return NULL;
    }
    return g_steal_pointer(&input);
}

void data_file_close(DataFile *input) {
    g_clear_pointer(&input->study, results_study_free);
    g_clear_pointer(&input->store, store_close);
    g_free(input);
}

RowSource *source_open(const DataFile *input, ResultsTable table, ResultsFilter include,
                       GError **error) {
    g_autoptr(RowSource) source = g_new0(RowSource, 1);
    source->path = source->paths[0] = input->path;
    TableRequest request = input->tables;
    request.paths = request.paths ? request.paths : source->paths;
    if (input->store ? !(source->rows = results_open(input->store, table, include, error))
                     : !(source->table = text_tables_open(&request, error)))
        return NULL;
    int count =
        source->rows ? rows_column_count(source->rows) : (int)text_tables_names(source->table)->len;
    source->doubtful = g_new0(const char *, count);
    source->names = g_new0(const char *, count + 1);
    for (int i = 0; i < count; i++)
        source->names[i] = source->rows ? rows_column_name(source->rows, i)
                                        : text_tables_names(source->table)->pdata[i];
    return g_steal_pointer(&source);
}

void source_close(RowSource *source) {
    g_clear_pointer(&source->rows, rows_close);
    g_clear_pointer(&source->table, text_tables_close);
    g_free(source->doubtful);
    g_free(source->names);
    g_free(source);
}

int source_find(const RowSource *source, const char *name) {
    return table_match_name(name, source->names);
}

int source_require(const RowSource *source, const char *name, GError **error) {
    int column = source_find(source, name);
    if (column < 0) {
        g_autofree char *remedy = text_suggest(name, source->names);
        fail_input(error, source_location(source), "there is no column \"%s\". %s", name, remedy);
    }
    return column;
}

const char *source_name(const RowSource *source, int column) {
    return source->names[column];
}

const char *const *source_names(const RowSource *source) {
    return source->names;
}

bool source_is_listed(const RowSource *source, int column) {
    return source->rows && rows_column(source->rows, column)->of_list;
}

bool source_next(RowSource *source, GError **error) {
    return source->rows ? rows_next(source->rows, error) : text_tables_next(source->table, error);
}

Location source_location(const RowSource *source) {
    return source->rows ? IN_FILE(source->path) : text_tables_location(source->table);
}

const char *source_text(RowSource *source, int column) {
    if (column < 0)
        return "";
    return source->rows ? rows_text(source->rows, column) : text_tables_text(source->table, column);
}

const char *source_level(RowSource *source, int column) {
    const char *text = source_text(source, column);
    if (source->table && column >= 0 && !source->doubtful[column] && cell_looks_missing(text))
        source->doubtful[column] = g_intern_string(text);
    return text;
}

void source_note(const RowSource *source, GPtrArray *notes) {
    for (int i = 0; source->names[i]; i++)
        if (source->doubtful[i])
            notes_add(notes,
                      "%s is taken for a level of %s. If it means no value, add --missing %s to "
                      "leave those rows out.",
                      source->doubtful[i], source->names[i], source->doubtful[i]);
    if (source->table)
        text_tables_note_absent(source->table, notes);
}

int source_row(const RowSource *source) {
    return source->table ? text_tables_row(source->table) : 0;
}

const char *source_cell(RowSource *source, const char *name) {
    return source_text(source, source_find(source, name));
}

bool source_number(RowSource *source, int column, double *number, GError **error) {
    if (source->table)
        return text_tables_number(source->table, column, number, error);
    *number = rows_number(source->rows, column);
    if (!isnan(*number) || !*rows_text(source->rows, column))
        return true;
    return fail_input(error, IN_FILE(source->path),
                      "column \"%s\" holds text, such as \"%s\". Choose a numeric measure, or "
                      "select rows with --where.",
                      source->names[column], rows_text(source->rows, column));
}
