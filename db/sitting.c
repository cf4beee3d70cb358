#include "db/sitting.h"

#include "db/attempt.h"
#include "db/roster.h"
#include "db/study.h"

#include <unistd.h>

struct Sitting {
    Store *store;
    Seat seat;
    int claim; // a descriptor, or -1
    int session, attempt;
    History history;
    Arena *memory;
};

static void abort_open_attempt(Sitting *sitting) {
    sql_run(sitting->store,
            "UPDATE trials SET status = 'aborted' WHERE participant = ? AND status = 'started'",
            VALUES(TEXT(sitting->seat.participant)));
}

static void start_session(Sitting *sitting, const SessionRecord *session) {
    const SqlValue *person = VALUES(TEXT(sitting->seat.participant));
    Store *store = sitting->store;
    Timestamp now = timestamp_now();
    sitting->session =
        sql_whole(store, "SELECT max(session) FROM sessions WHERE participant = ?", person) + 1;
    sitting->attempt =
        sql_whole(store, "SELECT max(attempt) FROM trials WHERE participant = ?", person);
    sql_run(store,
            "INSERT INTO sessions VALUES (?1, ?2, (SELECT protocol FROM study), ?3, ?3, "
            "(SELECT round((julianday(?3) - julianday(active_at)) * 86400, 3) FROM sessions "
            "WHERE participant = ?1 AND session = ?2 - 1), ?, ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(sitting->seat.participant), WHOLE(sitting->session), TEXT(now.text),
                   TEXT(session->station), TEXT(SIGHTLINE_VERSION), TEXT(session->renderer),
                   COUNT(session->width), COUNT(session->height), REAL(session->refresh_hz),
                   REAL(session->measured_refresh_hz), COUNT(session->vsync)));
}

static void read_past_trial(G_GNUC_UNUSED Store *store, Query *row, Arena *memory, void *item) {
    *(PastTrial *)item =
        (PastTrial){cell_count(row, 0), cell_count(row, 1), attempt_status(cell_text(row, 2)),
                    cell_kept(row, 3, memory), cell_real(row, 4)};
}

static void read_answer(G_GNUC_UNUSED Store *store, Query *row, Arena *memory, void *item) {
    *(AnswerRecord *)item = (AnswerRecord){
        cell_count(row, 0),        cell_count(row, 1),        cell_count(row, 2),
        cell_count(row, 3),        cell_kept(row, 4, memory), cell_kept(row, 5, memory),
        cell_kept(row, 6, memory), cell_real(row, 7),         cell_real(row, 8)};
}

static void read_history(Sitting *sitting) {
    const SqlValue *person = VALUES(TEXT(sitting->seat.participant));
    Store *store = sitting->store;
    History *history = &sitting->history;
    history->next_step =
        sql_whole(store, "SELECT max(step) + 1 FROM steps WHERE participant = ?", person);
    history->trials = sql_list(store,
                               "SELECT step, correct, status, staircase, total_time_s FROM trials "
                               "WHERE participant = ? ORDER BY attempt",
                               person, read_past_trial, sizeof(PastTrial), sitting->memory,
                               &history->trial_count);
    history->answers = sql_list(
        store,
        "SELECT step, condition, block, trial, questionnaire, item, answer, "
        "value, time_s FROM answers WHERE participant = ? "
        "ORDER BY step, questionnaire, item",
        person, read_answer, sizeof(AnswerRecord), sitting->memory, &history->answer_count);
}

static void take_seat(Sitting *sitting, const SittingDescription *description) {
    Store *store = sitting->store;
    sitting->claim = guard_claim(store->path, sitting->seat.participant);
    if (sitting->claim < 0) {
        roster_fail_running(store, sitting->seat.participant);
        return;
    }
    study_record(store, description->study);
    if (sitting->seat.state == PERSON_NEW)
        roster_enrol(store, description, &sitting->seat);
    abort_open_attempt(sitting);
    start_session(sitting, &description->session);
    read_history(sitting);
}

static Sitting *sitting_new(Store *store) {
    Sitting *sitting = g_new(Sitting, 1);
    *sitting = (Sitting){store, .claim = -1, .memory = arena_new()};
    return sitting;
}

Sitting *sitting_foresee(Store *store, const SittingDescription *description, GError **error) {
    Store no_file = {0};
    g_autoptr(Sitting) sitting = sitting_new(store);
    roster_find_seat(store ? store : &no_file, description, &sitting->seat);
    if (store && sitting->seat.state != PERSON_NEW)
        read_history(sitting);
    return sql_check(store ? store : &no_file, error) ? g_steal_pointer(&sitting) : NULL;
}

bool sitting_preview(Store *store, const SittingDescription *description, PersonState *state,
                     GError **error) {
    g_autoptr(Sitting) sitting = sitting_foresee(store, description, error);
    *state = sitting ? sitting->seat.state : PERSON_NEW;
    return sitting != NULL;
}

Sitting *sitting_begin(Store *store, const SittingDescription *description, GError **error) {
    g_autoptr(Sitting) sitting = sitting_new(store);
    store->simulated = description->study->simulated;
    sql_begin(store);
    study_check(store, description->study);
    roster_find_seat(store, description, &sitting->seat);
    if (!store->failure)
        take_seat(sitting, description);
    return sql_commit(store, error) ? g_steal_pointer(&sitting) : NULL;
}

void sitting_end(Sitting *sitting) {
    if (!sitting)
        return;
    if (sitting->claim >= 0)
        close(sitting->claim);
    arena_free(sitting->memory);
    g_free(sitting->seat.participant);
    g_free(sitting);
}

const char *sitting_participant(const Sitting *sitting) {
    return sitting->seat.participant;
}

int sitting_slot(const Sitting *sitting) {
    return sitting->seat.slot;
}

const History *sitting_history(const Sitting *sitting) {
    return &sitting->history;
}

static void begin_write(Sitting *sitting, const Timestamp *now) {
    sql_begin(sitting->store);
    sql_run(sitting->store,
            "UPDATE sessions SET active_at = ? WHERE participant = ? AND session = ?",
            VALUES(TEXT(now->text), TEXT(sitting->seat.participant), WHOLE(sitting->session)));
}

bool sitting_start_trial(Sitting *sitting, const TrialRecord *trial, GError **error) {
    Timestamp now = timestamp_now();
    begin_write(sitting, &now);
    abort_open_attempt(sitting);
    attempt_insert(sitting->store, sitting->seat.participant, sitting->attempt + 1,
                   sitting->session, trial);
    if (!sql_commit(sitting->store, error))
        return false;
    sitting->attempt++;
    return true;
}

static void insert_answer(Sitting *sitting, const AnswerRecord *answer, const Timestamp *now) {
    sql_run(sitting->store, "INSERT INTO answers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(sitting->seat.participant), WHOLE(answer->step),
                   TEXT(answer->questionnaire), TEXT(answer->item), WHOLE(sitting->session),
                   COUNT(answer->condition), COUNT(answer->block), COUNT(answer->trial),
                   TEXT(answer->answer), REAL(answer->value), REAL(answer->time_s),
                   TEXT(now->text)));
}

static void insert_threshold(Sitting *sitting, const ThresholdRecord *threshold) {
    sql_run(sitting->store, "INSERT INTO thresholds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(sitting->seat.participant), WHOLE(threshold->step),
                   TEXT(threshold->staircase), COUNT(threshold->condition), TEXT(threshold->task),
                   TEXT(threshold->setting), REAL(threshold->threshold),
                   WHOLE(threshold->reversals), WHOLE(threshold->trials)));
}

bool sitting_commit(Sitting *sitting, const Commit *commit, GError **error) {
    Store *store = sitting->store;
    const char *id = sitting->seat.participant;
    Timestamp now = timestamp_now();
    begin_write(sitting, &now);
    if (commit->result)
        attempt_complete(store, id, sitting->attempt, commit->result);
    for (int i = 0; i < commit->answer_count; i++)
        insert_answer(sitting, &commit->answers[i], &now);
    for (int i = 0; i < commit->threshold_count; i++)
        insert_threshold(sitting, &commit->thresholds[i]);
    if (commit->flag)
        sql_run(store,
                "UPDATE participants SET flag = coalesce(flag || '; ', '') || ? WHERE id = ?",
                VALUES(TEXT(commit->flag), TEXT(id)));
    if (commit->finished_step != NO_VALUE)
        sql_run(store, "INSERT OR IGNORE INTO steps VALUES (?, ?, ?)",
                VALUES(TEXT(id), WHOLE(commit->finished_step), TEXT(now.text)));
    if (commit->finished_run)
        sql_run(store,
                "UPDATE participants SET finished_at = coalesce(finished_at, ?) WHERE id = ?",
                VALUES(TEXT(now.text), TEXT(id)));
    return sql_commit(store, error);
}
