#include "db/admin/merge.h"

#include "db/admin/merge_plan.h"
#include "db/admin/people.h"
#include "db/file/format.h"
#include "db/file/stored_paths.h"
#include "db/file/writer.h"
#include "db/read/methods.h"
#include "db/write/study.h"

#include <string.h>

// Each has the participant's ID as its first column.
static const char *const person_tables[] = {"sessions",     "steps",      "trials",  "frames",
                                            "inputs",       "plan_lines", "answers", "thresholds",
                                            "trial_values", "consents"};

static bool check_sources(GPtrArray *sources, GError **error) {
    for (guint i = 0; i < sources->len; i++)
        if (!sql_check(sources->pdata[i], error))
            return false;
    return true;
}

static char *facts_of(Store *store, const MergeRequest *request) {
    g_autofree char *design = sql_text(store, "SELECT design FROM study", NULL);
    g_autofree char *text =
        sql_text(store, "SELECT text FROM study JOIN protocols ON hash = protocol", NULL);
    g_autofree char *further = request->further_facts ? request->further_facts(text) : NULL;
    return design ? g_strconcat(design, further, NULL) : NULL;
}

static void compare_studies(Store *first, Store *other, const MergeRequest *request,
                            GString *conflicts) {
    static const char kind_sql[] = "SELECT iif(simulated, 'simulated', 'real') FROM study";
    g_autofree char *kind = sql_text(first, kind_sql, NULL);
    g_autofree char *other_kind = sql_text(other, kind_sql, NULL);
    g_autofree char *design = facts_of(first, request);
    g_autofree char *other_design = facts_of(other, request);
    if (!kind || !other_kind || !design || !other_design)
        return;
    if (strcmp(kind, other_kind) != 0)
        g_string_append_printf(conflicts,
                               "%s holds %s participants and %s %s ones, which are never mixed. "
                               "Leave one of them out.\n",
                               first->name, kind, other->name, other_kind);
    if (strcmp(design, other_design) != 0) {
        g_autofree char *difference = design_difference(design, other_design);
        g_string_append_printf(conflicts,
                               "The designs of %s (-) and %s (+) differ. Leave one of them out, or "
                               "bring both to one design with `sightline correct`.\n%s",
                               first->name, other->name, difference);
    }
}

// The one with the latest protocol comes first, and any that nobody has used come last.
static int by_latest_protocol(const void *left, const void *right) {
    static const char sql[] = "SELECT changed_at || protocol FROM study";
    g_autofree char *a = sql_text(*(Store *const *)left, sql, NULL);
    g_autofree char *b = sql_text(*(Store *const *)right, sql, NULL);
    return g_strcmp0(b, a);
}

// Copies the rows of a query into a table. `ending` follows the INSERT's values.
static void copy_rows(Store *temporary, const char *table, const char *ending, Store *source,
                      const char *select, const SqlValue *values) {
    g_autoptr(Query) rows = sql_query(source, select, values);
    int count = sqlite3_column_count(rows);
    if (source->failure)
        return;
    g_autoptr(GString) sql = g_string_new(NULL);
    g_string_printf(sql, "INSERT INTO %s VALUES (?", table);
    for (int i = 1; i < count; i++)
        g_string_append(sql, ", ?");
    g_string_append_printf(sql, ") %s", ending);
    g_autoptr(Query) insert = sql_query(temporary, sql->str, NULL);
    while (!temporary->failure && sql_next(source, rows)) {
        for (int i = 0; i < count; i++)
            sql_note(temporary, sqlite3_bind_value(insert, i + 1, sqlite3_column_value(rows, i)));
        sql_repeat(temporary, insert, NULL);
    }
}

static void copy_table(Store *temporary, Store *source, const char *table,
                       const char *on_conflict) {
    g_autofree char *select = g_strdup_printf("SELECT * FROM %s", table);
    g_autofree char *ending = g_strdup_printf("ON CONFLICT DO %s", on_conflict);
    copy_rows(temporary, table, ending, source, select, NULL);
}

static void copy_study(Store *temporary, Store *source) {
    copy_table(temporary, source, "protocols",
               "UPDATE SET recorded_at = min(recorded_at, excluded.recorded_at)");
    copy_table(temporary, source, "study",
               "UPDATE SET participants = max(participants, excluded.participants)");
    copy_table(temporary, source, "withdrawals", "NOTHING");
    static const char *const tables[] = {"files",          "factors",          "conditions",
                                         "tasks",          "questions",        "trial_columns",
                                         "thumbnails",     "corrections",      "accepted_warnings",
                                         "analysis_plans", "stimulus_examples"};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        copy_table(temporary, source, tables[i], "NOTHING");
}

static void copy_person_table(Store *temporary, const PersonCopy *person, const char *table,
                              const char *key) {
    g_autofree char *columns =
        sql_text(temporary, "SELECT group_concat(name) FROM pragma_table_info(?) WHERE cid > 0",
                 VALUES(TEXT(table)));
    if (!columns)
        return;
    g_autofree char *select =
        g_strdup_printf("SELECT ?, %s FROM %s WHERE %s = ?", columns, table, key);
    copy_rows(temporary, table, "", person->source, select,
              VALUES(TEXT(person->merged_id), TEXT(person->id)));
}

static void copy_person(Store *temporary, const PersonCopy *person) {
    copy_person_table(temporary, person, "participants", "id");
    sql_run(
        temporary,
        "UPDATE participants SET exclusion = ?, exclusion_changed_at = ? WHERE token = ?",
        VALUES(TEXT(person->exclusion), TEXT(person->exclusion_changed_at), TEXT(person->token)));
    for (size_t i = 0; i < G_N_ELEMENTS(person_tables); i++)
        copy_person_table(temporary, person, person_tables[i], "participant");
    stored_paths_rebase(temporary, person->source, person->merged_id);
}

static void fill(Store *temporary, GPtrArray *sources, MergePlan *plan, MergeOutcome *outcome) {
    sql_begin(temporary);
    for (guint i = 0; i < sources->len; i++)
        copy_study(temporary, sources->pdata[i]);
    for (guint i = 0; i < plan->chosen->len; i++)
        copy_person(temporary, &g_array_index(plan->chosen, PersonCopy, i));
    sql_script(temporary, "UPDATE withdrawals SET scrubbed = 1");
    sql_commit(temporary, &temporary->failure);
    // Lays the pages out by their content alone, so that equal merges have equal bytes.
    sql_script(temporary, "VACUUM");
    outcome->people = (int)plan->chosen->len;
    outcome->withdrawals = sql_whole(temporary, "SELECT count(*) FROM withdrawals", NULL);
    g_autofree char *shared = people_shared_slots(temporary, &temporary->failure);
    g_string_append(plan->notes, shared ? shared : "");
    g_autofree char *differences = apparatus_differences(temporary, &temporary->failure);
    if (differences && *differences)
        g_string_append_printf(plan->notes, "warning: %s\n", differences);
}

// The output is replaced by a file that has only Sightline's tables.
static void protect_added_tables(Store *target, GString *conflicts) {
    g_autofree char *added = format_added_tables(target, sql_files);
    if (*added)
        g_string_append_printf(conflicts,
                               "%s has tables or views of your own (%s), which a merge into it "
                               "would drop. Name it as an input, and a new file with --out.\n",
                               target->name, added);
}

static bool merge_into(Store *target, GPtrArray *sources, const MergeRequest *request,
                       MergeOutcome *outcome, GError **error) {
    g_ptr_array_sort(sources, by_latest_protocol);
    g_autoptr(Arena) memory = arena_new();
    g_autoptr(GString) conflicts = g_string_new(NULL), notes = g_string_new(NULL);
    MergePlan plan = {arena_list(memory, sizeof(PersonCopy)),
                      conflicts,
                      notes,
                      memory,
                      request->rename,
                      request->longer,
                      target};
    merge_plan(&plan, sources);
    for (guint i = 1; i < sources->len; i++)
        compare_studies(sources->pdata[0], sources->pdata[i], request, plan.conflicts);
    if (target->connection)
        protect_added_tables(target, plan.conflicts);
    if (!check_sources(sources, error))
        return false;
    if (conflicts->len)
        return fail_input(error, NOWHERE, "nothing was merged, because of these conflicts:\n%.*s",
                          (int)conflicts->len - 1, conflicts->str);
    if (target->connection)
        g_string_append_printf(plan.notes, "%s was there already, and its data is merged in too.\n",
                               target->name);
    Store *temporary = temporary_open(target, sql_files);
    fill(temporary, sources, &plan, outcome);
    check_sources(sources, &target->failure);
    temporary_finish(temporary, target);
    if (!sql_check(target, error))
        return false;
    outcome->notes = g_strdup(plan.notes->str);
    return true;
}

bool merge_databases(const MergeRequest *request, MergeOutcome *outcome, GError **error) {
    g_autoptr(Store) target = store_new(request->output, error);
    if (!target)
        return false;
    g_autoptr(GPtrArray) readers = g_ptr_array_new_with_free_func((GDestroyNotify)store_close);
    g_autoptr(GPtrArray) sources = g_ptr_array_new();
    for (const char *const *input = request->inputs; *input; input++) {
        g_autoptr(Store) reader = store_open(*input, STORE_READ, error);
        if (!reader)
            return false;
        if (strcmp(reader->path, target->path) == 0)
            continue;
        g_ptr_array_add(sources, reader);
        g_ptr_array_add(readers, g_steal_pointer(&reader));
    }
    writer_prepare_replacing(target);
    if (target->connection)
        g_ptr_array_add(sources, target);
    return sql_check(target, error) && merge_into(target, sources, request, outcome, error);
}
