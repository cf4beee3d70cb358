#include "db/read/results.h"

#include "base/text.h"
#include "db/file/stored_paths.h"
#include "db/read/study_columns.h"
#include "db/read/tracks.h"
#include "db/write/study.h"

#include <math.h>
#include <string.h>

// The query's first cells; the described columns follow.
enum {
    GROUP_CELL,
    CONDITION_CELL,
    FIRST_COLUMN_CELL,
};

typedef struct {
    Column column;
    int cell;   // of the query
    int factor; // or NO_VALUE
    NumberText number;
} ResultField;

struct Rows {
    Store *store;
    StudyRecord *study;
    GArray *fields;
    Query *query;
    bool ended;
};

int results_withdrawals(Store *store, GError **error) {
    int count = sql_whole(store, "SELECT count(*) FROM withdrawals", NULL);
    return sql_check(store, error) ? count : -1;
}

guchar *results_thumbnail(Store *store, const char *name, gsize *size, GError **error) {
    g_autofree char *png =
        sql_text(store, "SELECT png FROM thumbnails WHERE name = ?", VALUES(TEXT(name)));
    return sql_check(store, error) && png ? g_base64_decode(png, size) : NULL;
}

static ResultField *field_at(const Rows *rows, int column) {
    return &g_array_index(rows->fields, ResultField, column);
}

static void add_columns(Rows *rows, const Column *columns, GString *sql, int *cell) {
    for (; columns->name; columns++) {
        ResultField field = {*columns, (*cell)++, NO_VALUE};
        g_array_append_val(rows->fields, field);
        g_string_append_printf(sql, ", %s", columns->source);
    }
}

static void add_factors(Rows *rows, const TableDescription *table) {
    for (int i = 0; table->has_factors && i < rows->study->factor_count; i++) {
        const FactorRecord *factor = &rows->study->factors[i];
        const char *meaning = factor->between
                                  ? "The level of this between-subjects factor"
                                  : "The level of this within-subjects factor, where it applies";
        ResultField field = {
            {factor->name, .meaning = meaning}, factor->between ? GROUP_CELL : CONDITION_CELL, i};
        if (factor->between || table->condition)
            g_array_append_val(rows->fields, field);
    }
}

Rows *results_open(Store *store, ResultsTable table, ResultsFilter filter, GError **error) {
    StudyRecord *study = results_study(store, error);
    if (!study)
        return NULL;
    g_autoptr(Rows) rows = g_new(Rows, 1);
    *rows = (Rows){store, study, g_array_new(FALSE, FALSE, sizeof(ResultField))};
    const TableDescription *description = &results_tables[table];
    if (table == RESULTS_TRIALS)
        relative_paths_declare(store);
    if (table == RESULTS_THRESHOLDS)
        track_problem_declare(store);
    g_autoptr(GString) sql = g_string_new("SELECT p.condition, ");
    g_string_append(sql, description->condition ? description->condition : "NULL");
    int cell = FIRST_COLUMN_CELL;
    add_columns(rows, description->before, sql, &cell);
    add_factors(rows, description);
    add_columns(rows, description->after, sql, &cell);
    if (table == RESULTS_TRIALS)
        add_columns(rows, study_columns(store, study), sql, &cell);
    g_string_append_printf(sql, " FROM participants p %s WHERE 1", description->joins);
    if (!filter.excluded && table != RESULTS_PARTICIPANTS && table != RESULTS_CONSENTS)
        g_string_append(sql, " AND p.exclusion IS NULL");
    if (!filter.training && description->of_trials)
        g_string_append(sql, " AND NOT t.training");
    if (!filter.aborted && description->of_trials)
        g_string_append(sql, " AND t.status NOT IN ('started', 'aborted')");
    g_string_append_printf(sql, " ORDER BY p.slot, p.id, %s", description->order);
    rows->query = sql_query(store, sql->str, NULL);
    return sql_check(store, error) ? g_steal_pointer(&rows) : NULL;
}

void rows_close(Rows *rows) {
    if (!rows)
        return;
    sqlite3_finalize(rows->query);
    g_array_unref(rows->fields);
    results_study_free(rows->study);
    g_free(rows);
}

int rows_column_count(const Rows *rows) {
    return (int)rows->fields->len;
}

const Column *rows_column(const Rows *rows, int column) {
    return &field_at(rows, column)->column;
}

const char *rows_column_name(const Rows *rows, int column) {
    return rows_column(rows, column)->name;
}

int rows_find_column(const Rows *rows, const char *name) {
    for (int i = 0; i < rows_column_count(rows); i++)
        if (strcmp(rows_column_name(rows, i), name) == 0)
            return i;
    return -1;
}

bool rows_next(Rows *rows, GError **error) {
    rows->ended = rows->ended || !sql_next(rows->store, rows->query);
    return sql_check(rows->store, error) && !rows->ended;
}

const char *rows_text(Rows *rows, int column) {
    ResultField *field = field_at(rows, column);
    if (field->factor != NO_VALUE) {
        int condition = cell_count(rows->query, field->cell);
        const char *const *levels = rows->study->factors[field->factor].levels;
        return condition < 0 ? "" : levels[study_level(rows->study, field->factor, condition)];
    }
    if (sqlite3_column_type(rows->query, field->cell) != SQLITE_FLOAT) {
        const char *text = cell_text(rows->query, field->cell);
        return text ? text : "";
    }
    double number = cell_real(rows->query, field->cell);
    if (field->column.type == COLUMN_SINGLE && number != 0)
        return g_ascii_formatd(field->number.text, sizeof field->number.text, "%.7g", number);
    field->number = number_text(number);
    return field->number.text;
}

double rows_number(Rows *rows, int column) {
    const ResultField *field = field_at(rows, column);
    if (field->column.type != COLUMN_TEXT)
        return cell_real(rows->query, field->cell);
    double number = NAN;
    return text_to_number(rows_text(rows, column), &number) ? number : NAN;
}
