#include "db/write/attempt.h"

#include "base/text.h"
#include "db/file/stored_paths.h"

#include <math.h>

static const char *const status_names[] = {
    [TRIAL_ANSWERED] = "answered", [TRIAL_TIMEOUT] = "timeout", [TRIAL_ABORTED] = "aborted", NULL};

static const char *const kind_names[] = {
    [VALUE_VARIABLE] = "variable", [VALUE_SETTING] = "setting", [VALUE_MEASURE] = "measure"};

TrialStatus attempt_status(const char *stored) {
    int index = text_index(stored, status_names);
    return index < 0 ? TRIAL_ABORTED : (TrialStatus)index;
}

void column_insert(Store *store, const ColumnRecord *column, int position) {
    sql_run(store,
            "INSERT INTO trial_columns VALUES (?, ?, coalesce(?3, 1000000), ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET position = ?3, numeric = ?4, unit = ?5, meaning = ?6 "
            "WHERE ?3 IS NOT NULL",
            VALUES(TEXT(column->name), TEXT(kind_names[column->kind]), COUNT(position),
                   WHOLE(column->numeric), TEXT(column->unit), TEXT(column->meaning)));
}

static void insert_values(Store *store, const char *participant, int attempt,
                          const ValueRecord *values, int count) {
    for (const ValueRecord *value = values; count-- > 0; value++) {
        column_insert(store, &value->column, NO_VALUE);
        if (value->text ? *value->text : isfinite(value->number))
            sql_run(store, "INSERT OR REPLACE INTO trial_values VALUES (?, ?, ?, ?, ?)",
                    VALUES(TEXT(participant), WHOLE(attempt), TEXT(value->column.name),
                           TEXT(kind_names[value->column.kind]),
                           value->text ? TEXT(value->text) : REAL(value->number)));
    }
}

static void insert_thumbnail(Store *store, const char *participant, int attempt, const char *png) {
    g_autofree char *name = g_compute_checksum_for_string(G_CHECKSUM_SHA256, png, -1);
    name[12] = 0;
    name[0] = 't'; // so that no spreadsheet takes it for a number
    sql_run(store, "INSERT OR IGNORE INTO thumbnails VALUES (?, ?)", VALUES(TEXT(name), TEXT(png)));
    ValueRecord value = {{"thumbnail", VALUE_MEASURE,
                          .meaning = "The same for trials whose stimuli have one shape and view"},
                         name};
    insert_values(store, participant, attempt, &value, 1);
}

void attempt_insert(Store *store, const char *participant, int attempt, int session,
                    const TrialRecord *trial) {
    g_autofree char *protocol_path = stored_protocol_path(store, trial->protocol_path);
    sql_run(store,
            "INSERT INTO trials (participant, attempt, session, step, training, status, section, "
            "condition, block, trial, task, seed, settings, item, staircase, intensity, "
            "progress, caption, started_at, protocol_path) "
            "VALUES (?, ?, ?, ?, ?, 'started', coalesce(?, 'main'), ?, ?, ?, ?, ?, "
            "coalesce(?, ''), ?, ?, ?, ?, ?, ?, ?)",
            VALUES(TEXT(participant), WHOLE(attempt), WHOLE(session), WHOLE(trial->step),
                   WHOLE(trial->training), TEXT(trial->section), COUNT(trial->condition),
                   COUNT(trial->block), COUNT(trial->training ? NO_VALUE : trial->trial),
                   TEXT(trial->task), WHOLE(trial->seed), TEXT(trial->settings), COUNT(trial->item),
                   TEXT(trial->staircase), REAL(trial->intensity), REAL(trial->progress),
                   TEXT(trial->caption), TEXT(store->now), TEXT(protocol_path)));
    insert_values(store, participant, attempt, trial->values, trial->value_count);
}

static void insert_recording(Store *store, const char *participant, int attempt,
                             const ResultRecord *result) {
    g_autoptr(Query) frames = sql_query(
        store, "INSERT INTO frames VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", NULL);
    for (int i = 0; i < result->frame_count; i++) {
        const FrameRecord *frame = &result->frames[i];
        sql_repeat(store, frames,
                   VALUES(TEXT(participant), WHOLE(attempt), WHOLE(i), REAL(frame->time_s),
                          REAL(frame->shown_s), REAL(frame->x), REAL(frame->y), REAL(frame->z),
                          REAL(frame->yaw), REAL(frame->pitch), REAL(frame->pointer_x),
                          REAL(frame->pointer_y), REAL(frame->bend_x), REAL(frame->bend_y),
                          REAL(frame->zoom)));
    }
    g_autoptr(Query) inputs =
        sql_query(store, "INSERT INTO inputs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", NULL);
    for (int i = 0; i < result->input_count; i++) {
        const InputRecord *input = &result->inputs[i];
        sql_repeat(store, inputs,
                   VALUES(TEXT(participant), WHOLE(attempt), WHOLE(i), REAL(input->time_s),
                          TEXT(input->kind), TEXT(input->key), REAL(input->x), REAL(input->y)));
    }
    g_autoptr(Query) lines =
        sql_query(store, "INSERT INTO plan_lines VALUES (?, ?, ?, ?, ?, ?, ?, ?)", NULL);
    for (int i = 0; i < result->plan_line_count; i++) {
        const PlanLineRecord *line = &result->plan_lines[i];
        sql_repeat(store, lines,
                   VALUES(TEXT(participant), WHOLE(attempt), WHOLE(i),
                          TEXT(line->target ? "target" : "wall"), REAL(line->x1), REAL(line->z1),
                          REAL(line->x2), REAL(line->z2)));
    }
}

void attempt_complete(Store *store, const char *participant, int attempt,
                      const ResultRecord *result) {
    // A time-out is neither a slow answer nor a wrong one.
    sql_run(
        store,
        "UPDATE trials SET status = ?1, time_s = iif(?1 = 'timeout', NULL, ?), "
        "total_time_s = ?, answer = iif(?1 = 'timeout', NULL, ?), truth = ?, "
        "correct = iif(?1 = 'timeout', NULL, ?), relative_error = iif(?1 = 'timeout', NULL, ?), "
        "error_distance = iif(?1 = 'timeout', NULL, ?), pauses = ?, window_width = ?, "
        "window_height = ?, frames = ?, frame_median_ms = ?, frame_worst_ms = ?, "
        "dropped_frames = ?, path_length = ?, rotation_deg = ?, first_visible_s = ?, "
        "visibility_known = ? WHERE participant = ? AND attempt = ? AND status = 'started'",
        VALUES(TEXT(status_names[result->status]), REAL(result->time_s), REAL(result->total_time_s),
               TEXT(result->answer), TEXT(result->truth), COUNT(result->correct),
               REAL(result->relative_error), REAL(result->error_distance), COUNT(result->pauses),
               COUNT(result->width), COUNT(result->height), WHOLE(result->frame_count),
               REAL(result->frame_median_ms), REAL(result->frame_worst_ms),
               COUNT(result->dropped_frames), REAL(result->path_length), REAL(result->rotation_deg),
               REAL(result->first_visible_s), WHOLE(result->visibility_known), TEXT(participant),
               WHOLE(attempt)));
    if (!store->failure && sqlite3_changes(store->connection) != 1)
        fail_system(&store->failure, "%s: no trial is waiting for this result. Please report this.",
                    store->name);
    insert_recording(store, participant, attempt, result);
    if (result->thumbnail)
        insert_thumbnail(store, participant, attempt, result->thumbnail);
    insert_values(store, participant, attempt, result->values, result->value_count);
}
