#include "db/write/study.h"
#include "db/write/attempt.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LINES_SHOWN = 20
};

GPtrArray *design_missing_lines(char **lines, char **others) {
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (; *others; others++)
        g_hash_table_add(known, *others);
    GPtrArray *missing = g_ptr_array_new();
    for (; *lines; lines++)
        if (**lines && !g_hash_table_contains(known, *lines))
            g_ptr_array_add(missing, *lines);
    return missing;
}

static void append_missing(GString *list, char **lines, char **others, char mark) {
    g_autoptr(GPtrArray) missing = design_missing_lines(lines, others);
    for (guint i = 0; i < MIN(missing->len, MOST_LINES_SHOWN); i++)
        g_string_append_printf(list, "  %c %s\n", mark, (const char *)missing->pdata[i]);
    if (missing->len > MOST_LINES_SHOWN)
        g_string_append_printf(list, "  %c and %u more\n", mark, missing->len - MOST_LINES_SHOWN);
}

char *design_difference(const char *before, const char *after) {
    g_auto(GStrv) old = g_strsplit(before, "\n", -1), new = g_strsplit(after, "\n", -1);
    GString *list = g_string_new(NULL);
    append_missing(list, old, new, '-');
    append_missing(list, new, old, '+');
    if (list->len == 0) { // the same facts, in another order or number
        int line = 0;
        while (old[line] && new[line] && strcmp(old[line], new[line]) == 0)
            line++;
        g_string_printf(list, "  - %s\n  + %s\n", old[line] ? old[line] : "(nothing more)",
                        new[line] ? new[line] : "(nothing more)");
    }
    return g_string_free(list, FALSE);
}

// The report states one rate for all of a pilot.
static void check_pilot_accuracy(Store *store, const StudyRecord *study) {
    for (int i = 0; study->simulated && i < study->task_count; i++) {
        g_autofree char *before = sql_text(
            store, "SELECT pilot_accuracy FROM tasks WHERE name = ? AND pilot_accuracy != ?",
            VALUES(TEXT(study->tasks[i].name), REAL(study->tasks[i].pilot_accuracy)));
        if (before)
            sql_refuse(store,
                       "this pilot began with a pilot_accuracy of %s for %s. Undo the change, "
                       "or start a new database with --db.",
                       before, study->tasks[i].name);
    }
}

void study_compare(Store *store, const char *before, const char *after) {
    if (strcmp(before, after) == 0)
        return;
    g_autofree char *difference = design_difference(before, after);
    sql_refuse(store,
               "the design has changed since the first participant (- then, + now):\n%s"
               "Undo the change, or start a new database with --db. If it leaves every stored "
               "trial as it was, `sightline correct` records it.",
               difference);
}

void study_check(Store *store, const StudyRecord *study) {
    g_autoptr(Query) stored = sql_query(
        store, "SELECT simulated, design FROM study WHERE EXISTS (SELECT 1 FROM participants)",
        NULL);
    if (!sql_next(store, stored))
        return;
    if (cell_count(stored, 0) != study->simulated) {
        sql_refuse(store,
                   "this database holds %s participants, and real and simulated ones are never "
                   "mixed. Name another file with --db.",
                   study->simulated ? "real" : "simulated");
    }
    study_compare(store, cell_text(stored, 1), study->design);
    check_pilot_accuracy(store, study);
}

static int level_count(const FactorRecord *factor) {
    return (int)g_strv_length((char **)factor->levels);
}

int study_level(const StudyRecord *study, int factor, int condition) {
    for (int later = study->factor_count - 1; later > factor; later--)
        condition /= level_count(&study->factors[later]);
    return condition % level_count(&study->factors[factor]);
}

static void record_factors(Store *store, const StudyRecord *study) {
    sql_script(store, "DELETE FROM conditions; DELETE FROM factors");
    int condition_count = 1;
    for (int i = 0; i < study->factor_count; i++) {
        const FactorRecord *factor = &study->factors[i];
        sql_run(store, "INSERT INTO factors VALUES (?, ?, ?)",
                VALUES(TEXT(factor->name), WHOLE(i), WHOLE(factor->between)));
        condition_count *= level_count(factor);
    }
    g_autoptr(Query) insert = sql_query(store, "INSERT INTO conditions VALUES (?, ?, ?)", NULL);
    for (int condition = 0; condition < condition_count; condition++)
        for (int i = 0; i < study->factor_count; i++)
            sql_repeat(store, insert,
                       VALUES(WHOLE(condition), TEXT(study->factors[i].name),
                              TEXT(study->factors[i].levels[study_level(study, i, condition)])));
}

static void record_measures(Store *store, const StudyRecord *study) {
    sql_script(store, "DELETE FROM tasks; DELETE FROM questions WHERE (questionnaire, item) NOT IN "
                      "(SELECT questionnaire, item FROM answers)");
    for (int i = 0; i < study->task_count; i++) {
        const TaskRecord *task = &study->tasks[i];
        sql_run(store, "INSERT OR IGNORE INTO tasks VALUES (?, ?, ?, ?, ?, ?)",
                VALUES(TEXT(task->name), WHOLE(i), TEXT(task->measure), TEXT(task->response),
                       TEXT(task->further_measures),
                       REAL(task->response ? task->pilot_accuracy : NAN)));
    }
    for (int i = 0; i < study->question_count; i++) {
        const QuestionRecord *question = &study->questions[i];
        sql_run(store, "INSERT OR REPLACE INTO questions VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                VALUES(TEXT(question->questionnaire), TEXT(question->item), WHOLE(i),
                       TEXT(question->type), TEXT(question->prompt), REAL(question->minimum),
                       REAL(question->maximum), TEXT(question->options)));
    }
}

static const char *or_empty(const char *text) {
    return text ? text : "";
}

static char *protocol_hash(const StudyRecord *study) {
    g_autoptr(GString) all = g_string_new(NULL);
    g_string_printf(all, "%d\n%s\f%s\f", study->participants, or_empty(study->protocol),
                    or_empty(study->strings));
    for (int i = 0; i < study->file_count; i++)
        g_string_append_printf(all, "%s %s\n", study->files[i].sha256, study->files[i].path);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, all->str, -1);
}

#define NEXT_PLAN_TIME SQL_NOT_BEFORE("?1", "(SELECT max(recorded_at) FROM analysis_plans)")

// Those who withdrew count too, since their data may have been seen.
static void record_plan(Store *store, const char *plan) {
    sql_script(store, "DELETE FROM analysis_plans WHERE NOT EXISTS (SELECT 1 FROM participants) "
                      "AND NOT EXISTS (SELECT 1 FROM withdrawals)");
    sql_run(store,
            "INSERT OR IGNORE INTO analysis_plans SELECT " NEXT_PLAN_TIME ", "
            "(SELECT count(*) FROM participants) + "
            "(SELECT count(*) FROM withdrawals), ?2 WHERE ?2 != coalesce((SELECT text FROM "
            "analysis_plans ORDER BY recorded_at DESC, participants DESC LIMIT 1), '')",
            VALUES(TEXT(store->now), TEXT(plan)));
}

void study_record(Store *store, const StudyRecord *study) {
    g_autofree char *hash = protocol_hash(study);
    sql_script(store, "DELETE FROM study WHERE NOT EXISTS (SELECT 1 FROM participants);"
                      "DELETE FROM trial_columns WHERE NOT EXISTS (SELECT 1 FROM participants)");
    record_plan(store, or_empty(study->analysis_plan));
    // Even if the protocol is as before, since a file may have begun without them.
    for (int i = 0; i < study->column_count; i++)
        column_insert(store, &study->columns[i], i);
    if (sql_whole(store, "SELECT count(*) FROM study WHERE protocol = ?", VALUES(TEXT(hash))))
        return;
    sql_run(store, "INSERT OR IGNORE INTO protocols VALUES (?, ?, ?, ?, ?)",
            VALUES(TEXT(hash), TEXT(or_empty(study->protocol)), TEXT(or_empty(study->strings)),
                   WHOLE(study->participants), TEXT(store->now)));
    for (int i = 0; i < study->file_count; i++)
        sql_run(store, "INSERT OR IGNORE INTO files VALUES (?, ?, ?, ?)",
                VALUES(TEXT(hash), TEXT(study->files[i].path), TEXT(study->files[i].sha256),
                       BYTES(study->files[i].contents)));
    for (int i = 0; i < study->acceptance_count; i++) {
        const AcceptanceRecord *accepted = &study->acceptances[i];
        sql_run(store, "INSERT OR IGNORE INTO accepted_warnings VALUES (?, ?, ?, ?, ?, ?)",
                VALUES(TEXT(hash), WHOLE(i), TEXT(accepted->name), TEXT(accepted->meaning),
                       TEXT(accepted->about), TEXT(accepted->reason)));
    }
    sql_run(store,
            "INSERT OR REPLACE INTO study VALUES (1, ?, ?, ?, ?, ?, ?, ?, ?, ?, " SQL_NOT_BEFORE(
                "?10", "(SELECT changed_at FROM study)") ")",
            VALUES(TEXT(or_empty(study->name)), TEXT(or_empty(study->title)),
                   WHOLE(study->simulated), TEXT(study->design), TEXT(or_empty(study->ordering)),
                   WHOLE(study->participants), WHOLE(MAX(study->group_count, 1)),
                   WHOLE(MAX(study->square, 1)), TEXT(hash), TEXT(store->now)));
    record_factors(store, study);
    record_measures(store, study);
}

static void read_file(Query *row, Arena *memory, void *item) {
    const void *bytes = sqlite3_column_blob(row, 2);
    GBytes *contents = bytes ? g_bytes_new(bytes, sqlite3_column_bytes(row, 2)) : NULL;
    *(FileRecord *)item = (FileRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                                       arena_keep(memory, contents, (GDestroyNotify)g_bytes_unref)};
}

const FileRecord *study_files(Store *store, const char *protocol, Arena *memory, int *count) {
    return sql_list(store,
                    "SELECT path, sha256, contents FROM files WHERE protocol = ? ORDER BY path",
                    VALUES(TEXT(protocol)), read_file, sizeof(FileRecord), memory, count);
}
