#include "db/read/recordings.h"

#include "db/file/stored_paths.h"
#include "db/write/attempt.h"
#include "db/write/enrolment.h"
#include "db/write/study.h"

bool recording_find(Store *store, const char *participant, int trial, int *attempt,
                    GError **error) {
    enrolment_require(store, participant);
    *attempt = sql_whole(store,
                         "SELECT attempt FROM trials WHERE participant = ? AND trial = ? "
                         "AND status IN ('answered', 'timeout')",
                         VALUES(TEXT(participant), WHOLE(trial)));
    int last = sql_whole(store,
                         "SELECT max(trial) FROM trials WHERE participant = ? "
                         "AND status IN ('answered', 'timeout')",
                         VALUES(TEXT(participant)));
    if (!sql_check(store, error))
        return false;
    if (last == 0)
        return fail_input(error, IN_FILE(store->name),
                          "participant \"%s\" has completed no trial. Choose someone else.",
                          participant);
    return *attempt > 0 ||
           fail_input(error, IN_FILE(store->name),
                      "participant \"%s\" has no trial %d. Choose one from 1 to %d.", participant,
                      trial, last);
}

static void read_frame(Query *row, G_GNUC_UNUSED Arena *memory, void *item) {
    *(FrameRecord *)item =
        (FrameRecord){cell_real(row, 0), cell_real(row, 1), cell_real(row, 2),  cell_real(row, 3),
                      cell_real(row, 4), cell_real(row, 5), cell_real(row, 6),  cell_real(row, 7),
                      cell_real(row, 8), cell_real(row, 9), cell_real(row, 10), cell_real(row, 11)};
}

static void read_input(Query *row, Arena *memory, void *item) {
    *(InputRecord *)item =
        (InputRecord){cell_real(row, 0), cell_kept(row, 1, memory), cell_kept(row, 2, memory),
                      cell_real(row, 3), cell_real(row, 4)};
}

static void read_line(Query *row, G_GNUC_UNUSED Arena *memory, void *item) {
    *(PlanLineRecord *)item =
        (PlanLineRecord){cell_count(row, 0) == 1, cell_real(row, 1), cell_real(row, 2),
                         cell_real(row, 3), cell_real(row, 4)};
}

static void read_lists(Store *store, const SqlValue *key, ResultRecord *result, Arena *memory) {
    result->frames = sql_list(
        store,
        "SELECT time_s, shown_s, x, y, z, yaw, pitch, pointer_x, pointer_y, bend_x, bend_y, "
        "coalesce(zoom, 0) "
        "FROM frames WHERE participant = ? AND attempt = ? ORDER BY frame",
        key, read_frame, sizeof(FrameRecord), memory, &result->frame_count);
    result->inputs = sql_list(store,
                              "SELECT time_s, kind, key, x, y FROM inputs "
                              "WHERE participant = ? AND attempt = ? ORDER BY number",
                              key, read_input, sizeof(InputRecord), memory, &result->input_count);
    result->plan_lines =
        sql_list(store,
                 "SELECT kind = 'target', x1, z1, x2, z2 FROM plan_lines "
                 "WHERE participant = ? AND attempt = ? ORDER BY number",
                 key, read_line, sizeof(PlanLineRecord), memory, &result->plan_line_count);
}

static void read_trial(Store *store, const SqlValue *key, Recording *recording, Arena *memory) {
    relative_paths_declare(store);
    g_autoptr(Query) row =
        sql_query(store,
                  "SELECT step, condition, block, trial, item, seed, training, section, task, "
                  "relative_paths(settings, 0), "
                  "staircase, intensity, progress, caption, strings, hash, protocol_path, text "
                  "FROM trials JOIN sessions USING (participant, session) "
                  "JOIN protocols ON hash = protocol WHERE participant = ? AND attempt = ?",
                  key);
    if (!sql_next(store, row))
        return;
    recording->trial = (TrialRecord){
        .step = cell_count(row, 0),
        .condition = cell_count(row, 1),
        .block = cell_count(row, 2),
        .trial = cell_count(row, 3),
        .item = cell_count(row, 4),
        .seed = cell_count(row, 5),
        .training = cell_count(row, 6) == 1,
        .section = cell_kept(row, 7, memory),
        .task = cell_kept(row, 8, memory),
        .settings = cell_kept(row, 9, memory),
        .staircase = cell_kept(row, 10, memory),
        .intensity = cell_real(row, 11),
        .progress = cell_real(row, 12),
        .caption = cell_kept(row, 13, memory),
    };
    recording->protocol = cell_kept(row, 17, memory);
    recording->strings = cell_kept(row, 14, memory);
    recording->files = study_files(store, cell_text(row, 15), memory, &recording->file_count);
    recording->trial.protocol_path =
        arena_take(memory, stored_protocol_find(store, cell_text(row, 16), recording->files,
                                                recording->file_count));
}

static void read_result(Store *store, const SqlValue *key, ResultRecord *result, Arena *memory) {
    g_autoptr(Query) row = sql_query(
        store,
        "SELECT status, time_s, total_time_s, answer, truth, correct, relative_error, "
        "error_distance, pauses, window_width, window_height, frame_median_ms, frame_worst_ms, "
        "dropped_frames, path_length, rotation_deg, first_visible_s, visibility_known "
        "FROM trials WHERE participant = ? AND attempt = ?",
        key);
    if (!sql_next(store, row))
        return;
    *result = (ResultRecord){
        .status = attempt_status(cell_text(row, 0)),
        .time_s = cell_real(row, 1),
        .total_time_s = cell_real(row, 2),
        .answer = cell_kept(row, 3, memory),
        .truth = cell_kept(row, 4, memory),
        .correct = cell_count(row, 5),
        .relative_error = cell_real(row, 6),
        .error_distance = cell_real(row, 7),
        .pauses = cell_count(row, 8),
        .width = cell_count(row, 9),
        .height = cell_count(row, 10),
        .frame_median_ms = cell_real(row, 11),
        .frame_worst_ms = cell_real(row, 12),
        .dropped_frames = cell_count(row, 13),
        .path_length = cell_real(row, 14),
        .rotation_deg = cell_real(row, 15),
        .first_visible_s = cell_real(row, 16),
        .visibility_known = cell_count(row, 17) == 1,
    };
    read_lists(store, key, result, memory);
}

Recording *recording_read(Store *store, const char *participant, int attempt, GError **error) {
    Arena *memory = arena_new();
    g_autoptr(Recording) recording = arena_array(memory, Recording, 1);
    recording->memory = memory;
    const SqlValue *key = VALUES(TEXT(participant), WHOLE(attempt));
    enrolment_require(store, participant);
    read_trial(store, key, recording, memory);
    read_result(store, key, &recording->result, memory);
    if (!recording->trial.task)
        sql_refuse(store,
                   "participant \"%s\" has no attempt %d. `sightline-analyze export --training "
                   "--aborted` lists the attempts.",
                   participant, attempt);
    return sql_check(store, error) ? g_steal_pointer(&recording) : NULL;
}

void recording_free(Recording *recording) {
    if (recording)
        arena_free(recording->memory);
}

static void clear_key(void *key) {
    g_free(((AttemptKey *)key)->participant);
}

GArray *recordings_unmeasured(Store *store, const char *participant, GError **error) {
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(AttemptKey));
    g_array_set_clear_func(keys, clear_key);
    g_autoptr(Query) query = sql_query(
        store,
        "SELECT participant, attempt FROM participants CROSS JOIN trials ON participant = id "
        "WHERE id = coalesce(?, id) AND frames > 0 AND NOT visibility_known ORDER BY slot, id, 2",
        VALUES(TEXT(participant)));
    while (sql_next(store, query)) {
        AttemptKey key = {g_strdup(cell_text(query, 0)), cell_count(query, 1)};
        g_array_append_val(keys, key);
    }
    return sql_check(store, error) ? g_steal_pointer(&keys) : NULL;
}

bool recording_set_first_visible(Store *store, const AttemptKey *key, double seconds,
                                 GError **error) {
    sql_begin(store);
    sql_run(store,
            "UPDATE trials SET first_visible_s = ?, visibility_known = 1 "
            "WHERE participant = ? AND attempt = ?",
            VALUES(REAL(seconds), TEXT(key->participant), WHOLE(key->attempt)));
    return sql_commit(store, error);
}
