#include "db/admin/corrections.h"

#include "db/admin/people.h"
#include "db/read/tracks.h"
#include "db/write/attempt.h"
#include "db/write/enrolment.h"
#include "db/write/study.h"

// NULL while nobody's data is held.
static char *begun_protocol(Store *store) {
    return sql_text(store,
                    "SELECT text FROM study JOIN protocols ON hash = protocol "
                    "WHERE EXISTS (SELECT 1 FROM participants)",
                    NULL);
}

bool corrections_check_texts(Store *store, const StudyRecord *study,
                             char *(*further_facts)(const char *protocol_text), GError **error) {
    g_autofree char *text = begun_protocol(store);
    if (text && g_strcmp0(text, study->protocol) != 0) {
        g_autofree char *before = further_facts(text), *after = further_facts(study->protocol);
        study_compare(store, before, after);
    }
    return sql_check(store, error);
}

static void read_attempt(Query *row, Arena *memory, void *item) {
    *(StoredAttempt *)item = (StoredAttempt){
        {.step = cell_count(row, 0),
         .condition = cell_count(row, 1),
         .block = cell_count(row, 2),
         .trial = cell_count(row, 3),
         .item = cell_count(row, 4),
         .seed = cell_count(row, 5),
         .training = cell_count(row, 6),
         .section = cell_kept(row, 7, memory),
         .task = cell_kept(row, 8, memory),
         .settings = cell_kept(row, 9, memory),
         .staircase = cell_kept(row, 10, memory)},
        {cell_count(row, 0), cell_count(row, 11), attempt_status(cell_text(row, 12)),
         cell_kept(row, 10, memory), cell_real(row, 13), cell_real(row, 14)},
    };
}

static void read_answer(Query *row, Arena *memory, void *item) {
    *(AnswerRecord *)item = (AnswerRecord){cell_count(row, 0), cell_count(row, 1),
                                           .questionnaire = cell_kept(row, 2, memory),
                                           .item = cell_kept(row, 3, memory)};
}

static void read_run(Query *row, Arena *memory, void *item) {
    *(StoredRun *)item = (StoredRun){cell_kept(row, 0, memory), cell_count(row, 1),
                                     cell_count(row, 2), cell_count(row, 3), cell_count(row, 4)};
}

static void verify_run(Store *store, const CorrectionRequest *request, StoredRun run,
                       const char *const *changed) {
    g_autoptr(Arena) memory = arena_new();
    const SqlValue *person = VALUES(TEXT(run.participant));
    if (people_is_running(store, run.participant))
        enrolment_fail_running(store, run.participant);
    run.attempts = sql_list(
        store,
        "SELECT step, condition, block, trial, item, seed, training, section, task, settings, "
        "staircase, correct, status, total_time_s, " STAIRCASE_SHOWN_SQL
        " FROM trials t WHERE participant = ? ORDER BY attempt",
        person, read_attempt, sizeof(StoredAttempt), memory, &run.attempt_count);
    run.answers = sql_list(
        store, "SELECT step, condition, questionnaire, item FROM answers WHERE participant = ?",
        person, read_answer, sizeof(AnswerRecord), memory, &run.answer_count);
    int step_count = 0;
    g_autoptr(GError) cause = NULL;
    if (!store->failure && !request->verify(&run, changed, &step_count, request->data, &cause))
        sql_refuse(store,
                   "this is no correction, because it would alter what \"%s\" has done: %s Undo "
                   "that, or start a new database with --db.",
                   run.participant, cause->message);
    sql_run(store, "UPDATE participants SET step_count = ? WHERE id = ? AND finished_at IS NULL",
            VALUES(WHOLE(step_count), TEXT(run.participant)));
}

static void add_missing(GPtrArray *changed, char **lines, char **others, char mark,
                        GString *difference) {
    g_autoptr(GPtrArray) missing = design_missing_lines(lines, others);
    for (guint i = 0; i < missing->len; i++)
        g_string_append_printf(difference, "  %c %s\n", mark, (const char *)missing->pdata[i]);
    g_ptr_array_extend(changed, missing, NULL, NULL);
}

static const char *all_facts(Arena *memory, const CorrectionRequest *request, const char *design,
                             const char *text) {
    return arena_format(memory, "%s%s", design, arena_take(memory, request->further_facts(text)));
}

static void correct(Store *store, const CorrectionRequest *request, const char *before,
                    const char *after, GString *difference) {
    g_autoptr(Arena) memory = arena_new();
    g_auto(GStrv) old = g_strsplit(before, "\n", -1), new = g_strsplit(after, "\n", -1);
    g_autoptr(GPtrArray) changed = g_ptr_array_new();
    add_missing(changed, old, new, '-', difference);
    add_missing(changed, new, old, '+', difference);
    if (!changed->len)
        g_string_append(difference, arena_take(memory, design_difference(before, after)));
    g_ptr_array_add(changed, NULL);
    int count = 0;
    const StoredRun *runs =
        sql_list(store,
                 "SELECT id, slot, condition, (SELECT coalesce(max(step) + 1, 0) FROM steps WHERE "
                 "participant = id), (SELECT count(*) FROM thresholds WHERE participant = id) "
                 "FROM participants ORDER BY slot, id",
                 NULL, read_run, sizeof(StoredRun), memory, &count);
    for (int i = 0; i < count && !store->failure; i++)
        verify_run(store, request, runs[i], (const char *const *)changed->pdata);
    g_autofree char *previous = sql_text(store, "SELECT protocol FROM study", NULL);
    study_record(store, request->study);
    sql_run(store, "INSERT INTO corrections SELECT ?, ?, protocol, ?, ?, ? FROM study",
            VALUES(TEXT(store->now), TEXT(previous), WHOLE(count), TEXT(request->reason),
                   TEXT(difference->str)));
}

char *corrections_make(Store *store, const CorrectionRequest *request, GError **error) {
    g_autoptr(Arena) memory = arena_new();
    g_autoptr(GString) difference = g_string_new(NULL);
    sql_begin(store);
    g_autofree char *text = begun_protocol(store);
    g_autofree char *design = sql_text(store, "SELECT design FROM study", NULL);
    if (text && design) {
        const char *before = all_facts(memory, request, design, text);
        const char *after =
            all_facts(memory, request, request->study->design, request->study->protocol);
        if (!g_str_equal(before, after))
            correct(store, request, before, after, difference);
    }
    return sql_commit(store, error) ? g_strdup(difference->str) : NULL;
}

static void read_correction(Query *row, Arena *memory, void *item) {
    *(CorrectionRecord *)item =
        (CorrectionRecord){cell_kept(row, 0, memory), cell_kept(row, 1, memory),
                           cell_kept(row, 2, memory), cell_count(row, 3)};
}

bool corrections_list(Store *store, Arena *memory, const CorrectionRecord **list, int *count,
                      GError **error) {
    *list = sql_list(
        store, "SELECT corrected_at, reason, difference, participants FROM corrections ORDER BY 1",
        NULL, read_correction, sizeof(CorrectionRecord), memory, count);
    return sql_check(store, error);
}
