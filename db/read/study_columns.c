#include "db/read/study_columns.h"

#include <string.h>

static bool is_taken(const StudyRecord *study, const GArray *columns, const char *name) {
    bool taken = results_is_trial_column(name);
    for (int i = 0; i < study->factor_count; i++)
        taken |= g_ascii_strcasecmp(study->factors[i].name, name) == 0;
    for (guint i = 0; i < columns->len; i++)
        taken |= g_ascii_strcasecmp(g_array_index(columns, Column, i).name, name) == 0;
    return taken;
}

#define quoted_sql(arena, ...)                                                                     \
    ((const char *)arena_keep(arena, sqlite3_mprintf(__VA_ARGS__), sqlite3_free))

static const char *value_sql(Arena *memory, const char *name, const char *kind) {
    const char *stored = quoted_sql(memory,
                                    "(SELECT value FROM trial_values WHERE participant = p.id AND "
                                    "attempt = t.attempt AND name = %Q AND kind = %Q)",
                                    name, kind);
    if (strcmp(kind, "setting") != 0)
        return stored;
    // A trial from before format 2 has the value only among its settings.
    return quoted_sql(
        memory,
        "coalesce(%s, (SELECT substr(rest, 1, instr(rest, char(10)) - 1) FROM (SELECT "
        "substr(lines, nullif(instr(char(10) || lines, char(10) || %Q || '='), 0) + %d) AS rest "
        "FROM (SELECT relative_paths(t.settings, 1) AS lines)) WHERE t.item IS NOT NULL))",
        stored, name, (int)strlen(name) + 1);
}

static void add_values(Store *store, const StudyRecord *study, GArray *columns) {
    Arena *memory = study->memory;
    g_autoptr(Query) row = sql_query(
        store,
        "SELECT name, kind, numeric, unit, meaning FROM trial_columns ORDER BY position, 1, 2",
        NULL);
    while (sql_next(store, row)) {
        const char *name = cell_kept(row, 0, memory), *kind = cell_text(row, 1);
        Column column = {is_taken(study, columns, name) ? arena_format(memory, "%s_%s", name, kind)
                                                        : name,
                         value_sql(memory, name, kind),
                         cell_count(row, 2) == 1 ? COLUMN_REAL : COLUMN_TEXT,
                         cell_kept(row, 3, memory),
                         cell_text(row, 4) ? cell_kept(row, 4, memory) : name,
                         .of_list = strcmp(kind, "measure") != 0};
        g_array_append_val(columns, column);
    }
}

// Questions of one name share a column, unless one trial was followed by both.
static void add_follow_ups(Store *store, const StudyRecord *study, GArray *columns) {
    Arena *memory = study->memory;
    g_autoptr(Query) row = sql_query(
        store,
        "WITH clashing AS (SELECT DISTINCT item FROM answers WHERE trial IS NOT NULL "
        "GROUP BY participant, trial, item HAVING count(*) > 1) "
        "SELECT questionnaire, item, item IN clashing, prompt, min(position), "
        "total(type NOT IN ('likert', 'slider', 'number', 'score')) = 0 FROM questions "
        "WHERE (questionnaire, item) IN (SELECT questionnaire, item FROM answers "
        "WHERE trial IS NOT NULL) GROUP BY item, iif(item IN clashing, questionnaire, '') "
        "ORDER BY 5, 1, 2",
        NULL);
    while (sql_next(store, row)) {
        const char *questionnaire = cell_text(row, 0), *item = cell_kept(row, 1, memory);
        bool clashing = cell_count(row, 2) == 1;
        Column column = {
            clashing || is_taken(study, columns, item)
                ? arena_format(memory, "%s.%s", questionnaire, item)
                : item,
            quoted_sql(memory,
                       "(SELECT answer FROM answers WHERE participant = p.id AND trial = t.trial "
                       "AND item = %Q AND questionnaire = coalesce(%Q, questionnaire) "
                       "AND t.status IN ('answered', 'timeout'))",
                       item, clashing ? questionnaire : NULL),
            cell_count(row, 5) == 1 ? COLUMN_REAL : COLUMN_TEXT,
            .meaning = arena_format(memory, "Asked after the trial: %s",
                                    cell_text(row, 3) ? cell_text(row, 3) : item)};
        g_array_append_val(columns, column);
    }
}

const Column *study_columns(Store *store, const StudyRecord *study) {
    GArray *columns = arena_list(study->memory, sizeof(Column));
    add_values(store, study, columns);
    add_follow_ups(store, study, columns);
    g_array_append_vals(columns, &(Column){0}, 1);
    return (const Column *)columns->data;
}
