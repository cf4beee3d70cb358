#include "db/write/recorder.h"

#include "base/platform/lock.h"
#include "db/read/tracks.h"
#include "db/write/attempt.h"
#include "db/write/consent.h"
#include "db/write/enrolment.h"
#include "db/write/study.h"

struct SessionRecorder {
    Store *store;
    Enrolment enrolment;
    int claim; // a descriptor, or -1
    int session, attempt;
    History history;
    Arena *memory;
};

static void abort_open_attempt(SessionRecorder *recorder) {
    sql_run(recorder->store,
            "UPDATE trials SET status = 'aborted' WHERE participant = ? AND status = 'started'",
            VALUES(TEXT(recorder->enrolment.participant)));
}

static void start_session(SessionRecorder *recorder, const SessionRequest *request) {
    const SessionRecord *session = &request->record;
    const SqlValue *person = VALUES(TEXT(recorder->enrolment.participant));
    Store *store = recorder->store;
    recorder->session =
        sql_whole(store, "SELECT max(session) FROM sessions WHERE participant = ?", person) + 1;
    recorder->attempt =
        sql_whole(store, "SELECT max(attempt) FROM trials WHERE participant = ?", person);
    sql_run(
        store,
        "INSERT INTO sessions VALUES (?1, ?2, (SELECT protocol FROM study), ?3, ?3, "
        "(SELECT round((julianday(?3) - julianday(active_at)) * 86400, 3) FROM sessions "
        "WHERE participant = ?1 AND session = ?2 - 1 AND active_at <= ?3), ?, ?, ?, ?, ?, ?, ?, ?, "
        "nullif(?, 0), nullif(?, 0), nullif(?, 0), nullif(?, 0), nullif(?, 0), ?, ?)",
        VALUES(TEXT(recorder->enrolment.participant), WHOLE(recorder->session), TEXT(store->now),
               TEXT(session->station), TEXT(SIGHTLINE_VERSION), TEXT(session->renderer),
               COUNT(session->width), COUNT(session->height), REAL(session->refresh_hz),
               REAL(session->measured_refresh_hz), COUNT(session->vsync),
               WHOLE(session->display_px), REAL(session->width_cm), REAL(session->distance_cm),
               REAL(session->gamma), REAL(request->matched_rate), TEXT(session->onset_method),
               TEXT(session->video_driver)));
}

// Another size, renderer or refresh rate is another station, even under the same number.
bool recorder_matched_rate(Store *store, const SessionRecord *session, double *rate,
                           GError **error) {
    g_autoptr(Query) row = sql_query(
        store,
        "SELECT matched_rate_hz FROM sessions WHERE matched_rate_hz IS NOT NULL AND station IS ? "
        "AND renderer IS ? AND width = ? AND height = ? AND refresh_hz IS ? "
        "ORDER BY started_at LIMIT 1",
        VALUES(TEXT(session->station), TEXT(session->renderer), WHOLE(session->width),
               WHOLE(session->height), REAL(session->refresh_hz)));
    *rate = sql_next(store, row) ? cell_real(row, 0) : 0;
    return sql_check(store, error);
}

static void read_past_trial(Query *row, Arena *memory, void *item) {
    *(PastTrial *)item = (PastTrial){
        cell_count(row, 0),        cell_count(row, 1), attempt_status(cell_text(row, 2)),
        cell_kept(row, 3, memory), cell_real(row, 4),  cell_real(row, 5)};
}

static void read_answer(Query *row, Arena *memory, void *item) {
    *(AnswerRecord *)item = (AnswerRecord){
        cell_count(row, 0),        cell_count(row, 1),        cell_count(row, 2),
        cell_count(row, 3),        cell_kept(row, 4, memory), cell_kept(row, 5, memory),
        cell_kept(row, 6, memory), cell_real(row, 7),         cell_real(row, 8)};
}

static void read_history(SessionRecorder *recorder) {
    const SqlValue *person = VALUES(TEXT(recorder->enrolment.participant));
    Store *store = recorder->store;
    History *history = &recorder->history;
    history->next_step =
        sql_whole(store, "SELECT max(step) + 1 FROM steps WHERE participant = ?", person);
    history->trials = sql_list(
        store,
        "SELECT step, correct, status, staircase, total_time_s, " STAIRCASE_SHOWN_SQL
        " FROM trials t "
        "WHERE participant = ? ORDER BY attempt",
        person, read_past_trial, sizeof(PastTrial), recorder->memory, &history->trial_count);
    history->answers = sql_list(
        store,
        "SELECT step, condition, block, trial, questionnaire, item, answer, "
        "value, time_s FROM answers WHERE participant = ? "
        "ORDER BY step, questionnaire, item",
        person, read_answer, sizeof(AnswerRecord), recorder->memory, &history->answer_count);
}

static void enrol_and_start(SessionRecorder *recorder, const SessionRequest *request) {
    Store *store = recorder->store;
    recorder->claim = lock_file_claim(store->path, recorder->enrolment.participant);
    if (recorder->claim < 0) {
        enrolment_fail_running(store, recorder->enrolment.participant);
        return;
    }
    study_record(store, request->study);
    if (recorder->enrolment.state == PERSON_NEW)
        enrolment_store(store, request, &recorder->enrolment);
    abort_open_attempt(recorder);
    start_session(recorder, request);
    consent_store(store, request, recorder->enrolment.participant, recorder->session);
    read_history(recorder);
}

static SessionRecorder *recorder_new(Store *store) {
    SessionRecorder *recorder = g_new(SessionRecorder, 1);
    *recorder = (SessionRecorder){store, .claim = -1, .memory = arena_new()};
    return recorder;
}

SessionRecorder *recorder_dry_run(Store *store, const SessionRequest *request, GError **error) {
    Store no_file = {0};
    g_autoptr(SessionRecorder) recorder = recorder_new(store);
    enrolment_find(store ? store : &no_file, request, &recorder->enrolment);
    if (store && recorder->enrolment.state != PERSON_NEW)
        read_history(recorder);
    return sql_check(store ? store : &no_file, error) ? g_steal_pointer(&recorder) : NULL;
}

bool recorder_preview(Store *store, const SessionRequest *request, PersonState *state,
                      GError **error) {
    g_autoptr(SessionRecorder) recorder = recorder_dry_run(store, request, error);
    *state = recorder ? recorder->enrolment.state : PERSON_NEW;
    return recorder != NULL;
}

SessionRecorder *recorder_begin(Store *store, const SessionRequest *request, GError **error) {
    g_autoptr(SessionRecorder) recorder = recorder_new(store);
    store->simulated = request->study->simulated;
    sql_begin(store);
    study_check(store, request->study);
    enrolment_find(store, request, &recorder->enrolment);
    if (!store->failure)
        enrol_and_start(recorder, request);
    return sql_commit(store, error) ? g_steal_pointer(&recorder) : NULL;
}

void recorder_end(SessionRecorder *recorder) {
    if (!recorder)
        return;
    lock_close(recorder->claim);
    arena_free(recorder->memory);
    g_free(recorder->enrolment.participant);
    g_free(recorder);
}

const char *recorder_participant(const SessionRecorder *recorder) {
    return recorder->enrolment.participant;
}

int recorder_slot(const SessionRecorder *recorder) {
    return recorder->enrolment.slot;
}

const History *recorder_history(const SessionRecorder *recorder) {
    return &recorder->history;
}

static void begin_write(SessionRecorder *recorder) {
    Store *store = recorder->store;
    sql_begin(store);
    sql_run(
        store, "UPDATE sessions SET active_at = ? WHERE participant = ? AND session = ?",
        VALUES(TEXT(store->now), TEXT(recorder->enrolment.participant), WHOLE(recorder->session)));
}

bool recorder_start_trial(SessionRecorder *recorder, const TrialRecord *trial, GError **error) {
    begin_write(recorder);
    abort_open_attempt(recorder);
    attempt_insert(recorder->store, recorder->enrolment.participant, recorder->attempt + 1,
                   recorder->session, trial);
    if (!sql_commit(recorder->store, error))
        return false;
    recorder->attempt++;
    return true;
}

bool recorder_retract_trial(SessionRecorder *recorder, GError **error) {
    begin_write(recorder);
    sql_run(recorder->store,
            "DELETE FROM trials WHERE participant = ? AND attempt = ? AND status = 'started'",
            VALUES(TEXT(recorder->enrolment.participant), WHOLE(recorder->attempt)));
    if (!sql_commit(recorder->store, error))
        return false;
    recorder->attempt--;
    return true;
}

static void insert_answer(SessionRecorder *recorder, const AnswerRecord *answer) {
    sql_run(recorder->store, "INSERT INTO answers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(recorder->enrolment.participant), WHOLE(answer->step),
                   TEXT(answer->questionnaire), TEXT(answer->item), WHOLE(recorder->session),
                   COUNT(answer->condition), COUNT(answer->block), COUNT(answer->trial),
                   TEXT(answer->answer), REAL(answer->value), REAL(answer->time_s),
                   TEXT(recorder->store->now)));
}

static void insert_threshold(SessionRecorder *recorder, const ThresholdRecord *threshold) {
    sql_run(recorder->store, "INSERT INTO thresholds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(recorder->enrolment.participant), WHOLE(threshold->step),
                   TEXT(threshold->staircase), COUNT(threshold->condition), TEXT(threshold->task),
                   TEXT(threshold->setting), REAL(threshold->threshold),
                   WHOLE(threshold->reversals), WHOLE(threshold->trials), REAL(threshold->low),
                   REAL(threshold->high)));
}

bool recorder_commit(SessionRecorder *recorder, const Commit *commit, GError **error) {
    Store *store = recorder->store;
    const char *id = recorder->enrolment.participant;
    begin_write(recorder);
    if (commit->result)
        attempt_complete(store, id, recorder->attempt, commit->result);
    for (int i = 0; i < commit->answer_count; i++)
        insert_answer(recorder, &commit->answers[i]);
    for (int i = 0; i < commit->threshold_count; i++)
        insert_threshold(recorder, &commit->thresholds[i]);
    if (commit->flag)
        sql_run(store,
                "UPDATE participants SET flag = coalesce(flag || '; ', '') || ? WHERE id = ?",
                VALUES(TEXT(commit->flag), TEXT(id)));
    if (commit->finished_step != NO_VALUE)
        sql_run(store, "INSERT OR IGNORE INTO steps VALUES (?, ?, ?)",
                VALUES(TEXT(id), WHOLE(commit->finished_step), TEXT(store->now)));
    if (commit->finished_run)
        sql_run(store,
                "UPDATE participants SET finished_at = coalesce(finished_at, ?) WHERE id = ?",
                VALUES(TEXT(store->now), TEXT(id)));
    return sql_commit(store, error);
}
