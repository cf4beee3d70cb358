// The rows that a run stores; migrations/ describes the columns. A NULL text, a NaN and a
// count of NO_VALUE are stored as NULL.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

enum {
    NO_VALUE = -1
};

typedef struct {
    const char *name;
    bool between;
    const char *const *levels; // ends with NULL
} FactorRecord;

typedef struct {
    const char *name, *measure;
    const char *response; // NULL for a built-in task, which has none of the rest
    const char *further_measures;
    double pilot_accuracy;
} TaskRecord;

typedef enum {
    VALUE_VARIABLE,
    VALUE_SETTING, // that a trial list gives
    VALUE_MEASURE,
} ValueKind;

// A column that the study adds to its trials.
typedef struct {
    const char *name;
    ValueKind kind;
    bool numeric;
    const char *unit, *meaning;
} ColumnRecord;

// One trial's cell. If the study has not announced its column, that is added.
typedef struct {
    ColumnRecord column;
    const char *text; // or else:
    double number;
} ValueRecord;

typedef struct {
    const char *questionnaire, *item, *type, *prompt, *options;
    double minimum, maximum;
} QuestionRecord;

typedef struct {
    const char *path, *sha256;
    GBytes *contents; // of a shader or its picture; NULL for a file that is only hashed
} FileRecord;

// A warning about the design that the protocol accepts.
typedef struct {
    const char *name, *meaning, *about, *reason;
} AcceptanceRecord;

// The analysis plan from some time on.
typedef struct {
    const char *text, *recorded_at;
    int participants; // who had begun by then
} PlanVersion;

typedef struct {
    const char *name, *title, *design, *ordering;
    const char *protocol, *strings;
    bool simulated;
    int participants, group_count, square;
    // Conditions count from 0 through every combination of levels, the last factor fastest.
    const FactorRecord *factors;
    const TaskRecord *tasks;
    const QuestionRecord *questions;
    const FileRecord *files;
    int factor_count, task_count, question_count, file_count;
    const ColumnRecord *columns; // not read back
    int column_count;
    const AcceptanceRecord *acceptances;
    int acceptance_count;
    const char *analysis_plan;        // as db/hypothesis.h writes it; may be NULL
    const PlanVersion *plan_versions; // only read back
    int plan_version_count;
    Arena *memory; // of one that was read back
} StudyRecord;

typedef struct {
    const char *station, *renderer;
    int width, height;
    double refresh_hz, measured_refresh_hz;
    int vsync;
    // Of the whole display; 0 where unknown.
    int display_px;
    double width_cm, distance_cm, gamma;
    const char *onset_method, *video_driver;
} SessionRecord;

// What is known before the stimulus shows.
typedef struct {
    int step, condition, block, trial, item, seed;
    bool training;
    const char *section, *task, *settings, *staircase;
    double intensity;
    double progress; // with the caption, what the progress bar showed
    const char *caption;
    const char *protocol_path; // which the paths of a declared task and of stored files start from
    const ValueRecord *values;
    int value_count;
} TrialRecord;

typedef struct {
    double time_s, shown_s;
    float x, y, z, yaw, pitch, pointer_x, pointer_y, bend_x, bend_y;
    float zoom; // as in a Viewpoint
} FrameRecord;

typedef struct {
    double time_s;
    const char *kind, *key;
    float x, y;
} InputRecord;

typedef struct {
    bool target; // else a wall
    float x1, z1, x2, z2;
} PlanLineRecord;

typedef enum {
    TRIAL_ANSWERED,
    TRIAL_TIMEOUT,
    TRIAL_ABORTED,
} TrialStatus;

typedef struct {
    TrialStatus status;
    double time_s, total_time_s;
    const char *answer, *truth;
    int correct;
    double relative_error, error_distance;
    int pauses, width, height;
    double frame_median_ms, frame_worst_ms;
    int dropped_frames;
    double path_length, rotation_deg, first_visible_s;
    bool visibility_known;
    const FrameRecord *frames;
    const InputRecord *inputs;
    const PlanLineRecord *plan_lines;
    int frame_count, input_count, plan_line_count;
    const char *thumbnail; // not read back
    const ValueRecord *values;
    int value_count;
} ResultRecord;

typedef struct {
    int step, condition, block, trial;
    const char *questionnaire, *item, *answer;
    double value, time_s;
} AnswerRecord;

typedef struct {
    int step, condition;
    const char *staircase, *task, *setting;
    double threshold;
    int reversals, trials;
    double low, high;
} ThresholdRecord;
