#include "trials/session/commits.h"

#include "base/io/path.h"
#include "base/text.h"
#include "db/read/tracks.h"
#include "scenarios/scene/floor_plan.h"
#include "trials/design/columns.h"
#include "trials/session/stored_settings.h"

#include <math.h>
#include <string.h>

// A list may give a file by its absolute path.
static void make_values_relative(Arena *arena, const GArray *values, const Settings *settings,
                                 const char *folder) {
    for (guint i = 0; i < values->len; i++) {
        ValueRecord *value = &g_array_index(values, ValueRecord, i);
        const Setting *setting =
            value->column.kind == VALUE_SETTING
                ? registry_find(settings_registry(settings), value->column.name)
                : NULL;
        if (setting && (setting->type == SETTING_PATH || setting->files) && value->text &&
            g_path_is_absolute(value->text))
            value->text = arena_take(arena, path_relative(value->text, folder));
    }
}

TrialRecord record_of_trial(Arena *arena, const Progress *progress, const Trial *trial) {
    const Step *step = progress_step(progress);
    const Variant *variant = progress_variant(progress);
    const Track *track = progress_track(progress, variant);
    bool training = step->kind == STEP_TRAINING;
    const GArray *values = variant_values(arena, progress->protocol, variant);
    make_values_relative(arena, values, trial->settings, progress->protocol->folder);
    return (TrialRecord){
        .step = progress->step,
        .condition = variant->condition,
        .block = step->block,
        .trial = training ? NO_VALUE : progress->trials_done + 1,
        .item = variant->list ? variant->row + 1 : NO_VALUE,
        .seed = settings_integer(trial->settings, "seed"),
        .training = training,
        .section = step->section->name,
        .task = variant->task->name,
        .settings =
            arena_take(arena, stored_settings_text(trial->settings, progress->protocol->folder)),
        .staircase = track ? variant->staircase->name : NULL,
        .intensity = track ? track->value : NAN,
        .progress = trial->screen.progress,
        .caption = trial->screen.status,
        .protocol_path = arena_take(arena, g_canonicalize_filename(progress->protocol->path, NULL)),
        .values = (const ValueRecord *)values->data,
        .value_count = (int)values->len,
    };
}

Commit commit_passing(Progress *progress) {
    progress_advance(progress);
    return (Commit){.finished_step = progress->step - 1, .finished_run = !progress_step(progress)};
}

Commit commit_answer(Arena *arena, Progress *progress, const Reply *reply, double seconds) {
    const Step *step = progress_step(progress);
    const Questionnaire *questionnaire = step->part->questionnaire;
    const Item *item = &questionnaire->items[step->item];
    int first_step = progress->step - step->item;
    const char *answer = progress->answers[progress->step] =
        arena_take(progress->schedule->arena, item_answer(item, reply));
    AnswerRecord *records = arena_array(arena, AnswerRecord, 1 + questionnaire->scale_count);
    records[0] = (AnswerRecord){
        .step = progress->step,
        .condition = step->condition,
        .block = step->block,
        .trial = step->trial == NO_VALUE ? NO_VALUE : progress->trials_done,
        .questionnaire = questionnaire->name,
        .item = item->name,
        .answer = answer,
        .value = item_value(item, answer),
        .time_s = seconds,
    };
    Commit commit = commit_passing(progress);
    commit.answers = records;
    commit.answer_count = 1;
    if (item->expected && !item_check_passed(item, answer))
        commit.flag = arena_format(arena, "%s.%s", questionnaire->name, item->name);

    bool complete = progress->step >= first_step + questionnaire->item_count;
    for (int i = 0; complete && i < questionnaire->scale_count; i++) {
        AnswerRecord *score = &records[commit.answer_count++];
        *score = records[0];
        score->item = questionnaire->scales[i].name;
        score->value =
            scale_score(questionnaire, &questionnaire->scales[i], progress->answers + first_step);
        score->answer =
            isnan(score->value) ? NULL : arena_copy(arena, number_text(score->value).text);
        score->time_s = NAN;
    }
    return commit;
}

static void add_floor_plan(Arena *arena, const Trial *trial, ResultRecord *result) {
    const Scene *scene = trial->scene;
    const FloorPlan *plan = scene_floor_plan(scene);
    if (!plan)
        return;
    GArray *lines = arena_list(arena, sizeof(PlanLineRecord));
    for (int i = 0; i < plan->wall_count; i++) {
        WallLine wall = plan->walls[i];
        PlanLineRecord line = {false, wall.from.x, wall.from.y, wall.to.x, wall.to.y};
        g_array_append_val(lines, line);
    }
    for (int i = 0; i < scene->object_count; i++) {
        vec3s centre = scene_object_centre(&scene->objects[i]);
        PlanLineRecord line = {true, centre.x, centre.z, centre.x, centre.z};
        if (trial->wanted[i])
            g_array_append_val(lines, line);
    }
    result->plan_lines = (const PlanLineRecord *)lines->data;
    result->plan_line_count = (int)lines->len;
}

// A built-in task keeps to the measures that every study has a column for.
static void add_measures(Arena *arena, const Trial *trial, const Score *score,
                         ResultRecord *result) {
    GArray *values = arena_list(arena, sizeof(ValueRecord));
    g_array_append_vals(values, trial->notes->data, trial->notes->len);
    for (int i = 0; trial->declaration && score && i < score->count; i++) {
        ValueRecord value = {{score->measures[i].name, VALUE_MEASURE, true},
                             .number = score->measures[i].value};
        if (!is_standard_measure(value.column.name))
            g_array_append_val(values, value);
    }
    result->values = (const ValueRecord *)values->data;
    result->value_count = (int)values->len;
}

static const ResultRecord *record_of_result(Arena *arena, const Trial *trial, const Ending *ending,
                                            const Score *score) {
    ResultRecord *result = arena_array(arena, ResultRecord, 1);
    *result = (ResultRecord){
        .status = ending->status,
        .time_s = score ? ending->time : NAN,
        .total_time_s = ending->total_time,
        .answer = score ? score->answer : NULL,
        .truth = trial->truth,
        .thumbnail = trial->thumbnail,
        .correct = isnan(score_get(score, "correct")) ? NO_VALUE : score_correct(score),
        .relative_error = score_get(score, "relative_error"),
        .error_distance = score_get(score, "error_distance"),
    };
    trace_summarise(ending->trace, result);
    // Nothing has to be drawn again after the run to know that no target showed.
    result->visibility_known |=
        trial->declaration && !memchr(trial->wanted, true, (size_t)trial->scene->object_count);
    add_floor_plan(arena, trial, result);
    add_measures(arena, trial, score, result);
    return result;
}

Commit commit_trial(Arena *arena, Progress *progress, Trial *trial, const Ending *ending,
                    const Score *score) {
    const Step *step = progress_step(progress);
    int place = progress->step;
    Commit commit = {.finished_step = NO_VALUE};
    const Staircase *staircase = progress_variant(progress)->staircase;
    double shown = staircase ? shown_value(&trial->shown, staircase->setting) : NAN;
    if (!isnan(shown))
        trial_note_number(trial, STAIRCASE_SHOWN,
                          "What the scene really showed for staircase_value", shown);
    if (ending->status != TRIAL_ABORTED) {
        progress_record_trial(progress, step, score_correct(score), ending->total_time, shown);
        if (step->kind == STEP_TRIAL || training_over(&progress->training, step->variant->settings))
            commit = commit_passing(progress);
        const Track *track = progress_track(progress, step->variant);
        if (step->kind == STEP_TRIAL && track && track_finished(track)) {
            ThresholdRecord *record = arena_array(arena, ThresholdRecord, 1);
            Threshold threshold = track_threshold(track);
            *record = (ThresholdRecord){place,
                                        step->variant->condition,
                                        track->staircase->name,
                                        step->variant->task->name,
                                        track->staircase->setting,
                                        threshold.value,
                                        track->reversals,
                                        track->trials,
                                        threshold.low,
                                        threshold.high};
            commit.thresholds = record;
            commit.threshold_count = 1;
        }
    }
    commit.result = record_of_result(arena, trial, ending, score);
    return commit;
}
