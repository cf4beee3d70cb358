#include "db/read/tables.h"

#include <glib.h>

// clang-format off
#define PARTICIPANT {"participant", "p.id", COLUMN_TEXT, NULL, "The participant's ID; always text"}
#define SLOT {"slot", "p.slot", COLUMN_WHOLE, NULL, "The place in the counterbalancing plan, from 1"}
#define BLOCK {"block", "t.block", COLUMN_WHOLE, NULL, "The block of the participant's run, from 1"}
#define TRIAL {"trial", "t.trial", COLUMN_WHOLE, NULL, \
    "The measured trial, from 1 through the participant's whole run; empty if there is none"}
#define TASK {"task", "t.task", COLUMN_TEXT, NULL, "The task"}
#define STAIRCASE {"staircase", "t.staircase", COLUMN_TEXT, NULL, "The staircase, if there is one"}
#define SIMULATED {"simulated", "(SELECT simulated FROM study)", COLUMN_WHOLE, NULL, \
    "1 for a simulated participant, whose results are no evidence about people; else 0"}
#define EXCLUDED {"excluded", "p.exclusion IS NOT NULL", COLUMN_WHOLE, NULL, \
    "1 if the participant is excluded; else 0", COLUMN_OF_EXCLUDED}
#define ATTEMPT {"attempt", "t.attempt", COLUMN_WHOLE, NULL, \
    "Counts all of the participant's trials from 1, training and aborted ones too", \
    COLUMN_OF_ATTEMPTS}
#define OF_SESSIONS(what) "(SELECT " what " FROM sessions WHERE participant = p.id)"
#define OF_LAST_SESSION(what) \
    "(SELECT " what " FROM sessions WHERE participant = p.id ORDER BY session DESC LIMIT 1)"
#define COUNT_TRIALS(which) \
    "(SELECT count(*) FROM trials WHERE participant = p.id AND NOT training AND " which ")"

static const Column trial_columns[] = {
    PARTICIPANT, SLOT, BLOCK, TRIAL, TASK,
    {"seed", "t.seed", COLUMN_WHOLE, NULL, "The seed of the scene"},
    {"time_s", "t.time_s", COLUMN_REAL, "s",
     "From the first stimulus frame to the response, without pauses; empty after a time-out"},
    {"answer", "t.answer", COLUMN_TEXT, NULL, "The participant's answer; empty after a time-out"},
    {"truth", "t.truth", COLUMN_TEXT, NULL, "The right answer"},
    {"correct", "t.correct", COLUMN_WHOLE, NULL, "1 if right, 0 if wrong; empty after a time-out"},
    {"relative_error", "t.relative_error", COLUMN_REAL, NULL,
     "|answer - truth| / truth, where the answer is a number"},
    {"error_distance", "t.error_distance", COLUMN_REAL, "world units",
     "From the marked place to the true one: in a picture's pixels, in the coordinates of a "
     "shapes, particles or model file, and elsewhere in world units"},
    SIMULATED, {0}};

static const Column trial_details[] = {
    {"frames", "t.frames", COLUMN_WHOLE, NULL, "How many frames were presented"},
    {"frame_median_ms", "t.frame_median_ms", COLUMN_REAL, "ms", "The median frame time"},
    {"frame_worst_ms", "t.frame_worst_ms", COLUMN_REAL, "ms", "The longest frame time"},
    {"dropped_frames", "t.dropped_frames", COLUMN_WHOLE, NULL, "How many frames were dropped"},
    {"status", "t.status", COLUMN_TEXT, NULL,
     "answered or timeout; aborted for an interrupted attempt, or started until the run resumes"},
    {"section", "t.section", COLUMN_TEXT, NULL,
     "main for the factorial design; other sections lie outside it"},
    {"total_time_s", "t.total_time_s", COLUMN_REAL, "s",
     "To the end of the trial, marking the floor plan included"},
    {"pauses", "t.pauses", COLUMN_WHOLE, NULL, "How often lost focus or Esc paused the trial"},
    {"path_length", "t.path_length", COLUMN_REAL, "world units", "How far the camera moved"},
    {"rotation_deg", "t.rotation_deg", COLUMN_REAL, "degrees", "How far the camera turned in all"},
    {"first_visible_s", "t.first_visible_s", COLUMN_REAL, "s",
     "When a target first showed; empty if none did, or if visibility_known is 0"},
    {"visibility_known", "t.visibility_known", COLUMN_WHOLE, NULL,
     "1 once first_visible_s has been worked out; else 0"},
    {"window_width", "t.window_width", COLUMN_WHOLE, "pixels", "The width of the picture"},
    {"window_height", "t.window_height", COLUMN_WHOLE, "pixels", "The height of the picture"},
    {"list_row", "t.item", COLUMN_WHOLE, NULL, "The row of the trial list, from 1"},
    STAIRCASE,
    {"staircase_value", "t.intensity", COLUMN_REAL, NULL, "The value that the staircase set"},
    {"trial_settings", "replace(rtrim(relative_paths(t.settings, 1), char(10)), char(10), '; ')", COLUMN_TEXT, NULL,
     "The trial's settings, as name=value"},
    EXCLUDED,
    {"training", "t.training", COLUMN_WHOLE, NULL, "1 in training; else 0", COLUMN_OF_ATTEMPTS},
    ATTEMPT,
    {"session", "t.session", COLUMN_WHOLE, NULL, "From 1; a later one is a resumed run",
     COLUMN_OF_ATTEMPTS},
    {"started_at", "t.started_at", COLUMN_TEXT, NULL, "When the attempt began, in UTC",
     COLUMN_OF_ATTEMPTS},
    {0}};

static const Column answer_columns[] = {
    PARTICIPANT, SLOT, BLOCK, TRIAL,
    {"questionnaire", "t.questionnaire", COLUMN_TEXT, NULL, "The questionnaire"},
    {"item", "t.item", COLUMN_TEXT, NULL, "The question, or the scale that is scored"},
    {"type", "q.type", COLUMN_TEXT, NULL,
     "likert, slider, choice, multiple, ranking, number, text, or score for a scale"},
    {"answer", "t.answer", COLUMN_TEXT, NULL,
     "The answer; several options are separated by |; empty if skipped"},
    {"value", "t.value", COLUMN_REAL, NULL, "The answer as a number, where it is one"},
    {"time_s", "t.time_s", COLUMN_REAL, "s", "The time taken to answer, without pauses"},
    SIMULATED, {0}};

static const Column participant_columns[] = {
    PARTICIPANT, SLOT,
    {"status", "CASE WHEN p.exclusion IS NOT NULL THEN 'excluded' "
     "WHEN p.finished_at IS NULL THEN 'unfinished' ELSE 'finished' END", COLUMN_TEXT, NULL,
     "finished, unfinished or excluded"},
    {"exclusion", "p.exclusion", COLUMN_TEXT, NULL, "Why they are excluded"},
    {"flag", "p.flag", COLUMN_TEXT, NULL, "The attention checks that they failed"},
    SIMULATED, {0}};

static const Column participant_details[] = {
    {"completed_trials", COUNT_TRIALS("status IN ('answered', 'timeout')"), COLUMN_WHOLE, NULL,
     "Measured trials that were answered or timed out"},
    {"aborted_trials", COUNT_TRIALS("status = 'aborted'"), COLUMN_WHOLE, NULL,
     "Attempts at measured trials that were interrupted"},
    {"completed_steps", "(SELECT coalesce(max(step) + 1, 0) FROM steps WHERE participant = p.id)",
     COLUMN_WHOLE, NULL, "Pages, questions, trainings, trials and breaks that are behind them"},
    {"planned_steps", "p.step_count", COLUMN_WHOLE, NULL, "The steps of their whole run"},
    {"sessions", OF_SESSIONS("count(*)"), COLUMN_WHOLE, NULL, "1, and 1 more for each resumption"},
    {"gap_s", OF_SESSIONS("total(max(gap_s, 0))"), COLUMN_REAL, "s", "The time between their sessions, leaving out any over which the clock was set back"},
    {"started_at", "p.started_at", COLUMN_TEXT, NULL, "When they began, in UTC"},
    {"finished_at", "p.finished_at", COLUMN_TEXT, NULL, "When they finished, in UTC"},
    {"station", OF_LAST_SESSION("station"), COLUMN_TEXT, NULL, "The station of their last session"},
    {"protocol_hash", OF_LAST_SESSION("protocol"), COLUMN_TEXT, NULL,
     "Names the version of the protocol in their last session"},
    {"program_version", OF_LAST_SESSION("version"), COLUMN_TEXT, NULL, "Sightline's version"},
    {"gl_renderer", OF_LAST_SESSION("renderer"), COLUMN_TEXT, NULL, "The OpenGL renderer"},
    {"display_width", OF_LAST_SESSION("width"), COLUMN_WHOLE, "pixels", "The display's width"},
    {"display_height", OF_LAST_SESSION("height"), COLUMN_WHOLE, "pixels", "The display's height"},
    {"refresh_hz", OF_LAST_SESSION("refresh_hz"), COLUMN_REAL, "Hz",
     "The refresh rate that the display states"},
    {"measured_refresh_hz", OF_LAST_SESSION("measured_refresh_hz"), COLUMN_REAL, "Hz",
     "The refresh rate that was measured"},
    {"vsync", OF_LAST_SESSION("vsync"), COLUMN_WHOLE, NULL,
     "1 if frames waited for the display; else 0"},
    {"display_width_cm", OF_LAST_SESSION("display_width_cm"), COLUMN_REAL, "cm", "The display's width, as stated or as measured with a card"},
    {"display_distance_cm", OF_LAST_SESSION("display_distance_cm"), COLUMN_REAL, "cm", "The viewing distance"},
    {"display_gamma", OF_LAST_SESSION("display_gamma"), COLUMN_REAL, NULL, "The gamma that was corrected for"},
    {"matched_rate_hz", OF_LAST_SESSION("matched_rate_hz"), COLUMN_REAL, "Hz",
     "What frame_rate: matched came to at their station"},
    {"onset_method", OF_LAST_SESSION("onset_method"), COLUMN_TEXT, NULL,
     "How the times at which frames showed were found"},
    {"video_driver", OF_LAST_SESSION("video_driver"), COLUMN_TEXT, NULL,
     "The display system, such as x11 or wayland"},
    {0}};

static const Column threshold_columns[] = {
    PARTICIPANT, SLOT, TASK, STAIRCASE,
    {"setting", "t.setting", COLUMN_TEXT, NULL, "The setting that the staircase varied"},
    {"threshold", "t.threshold", COLUMN_REAL, NULL,
     "The estimate, in the setting's unit; empty if the staircase never reversed"},
    {"reversals", "t.reversals", COLUMN_WHOLE, NULL, "How often the staircase reversed"},
    {"trials", "t.trials", COLUMN_WHOLE, NULL, "How many trials it took"},
    SIMULATED, {0}};

static const Column threshold_details[] = {
    EXCLUDED,
    {"track_problem", "track_problem(t.rowid)", COLUMN_TEXT, NULL,
     "Why the threshold is no measurement, and analyses leave it out: at maximum, at minimum, "
     "not shown or unsettled; empty if it is one"},
    {"threshold_low", "t.low", COLUMN_REAL, NULL, "Two posterior deviations below it, for QUEST+"},
    {"threshold_high", "t.high", COLUMN_REAL, NULL, "Two posterior deviations above it"},
    {0}};

static const Column path_columns[] = {
    PARTICIPANT, ATTEMPT, TRIAL,
    {"frame", "f.frame", COLUMN_WHOLE, NULL, "The frame, from 0", .heading = "frame_number"},
    {"time_s", "f.time_s", COLUMN_REAL, "s", "The moment of the trial that the frame depicts"},
    {"shown_s", "f.shown_s", COLUMN_REAL, "s", "When the frame was presented"},
    {"x", "f.x", COLUMN_SINGLE, "world units", "The camera's x", .heading = "camera_x"},
    {"y", "f.y", COLUMN_SINGLE, "world units", "The camera's height", .heading = "camera_y"},
    {"z", "f.z", COLUMN_SINGLE, "world units", "The camera's z", .heading = "camera_z"},
    {"yaw", "f.yaw", COLUMN_SINGLE, "radians", "0 looks along -z; positive turns left",
     .heading = "yaw_rad"},
    {"pitch", "f.pitch", COLUMN_SINGLE, "radians", "Positive looks up", .heading = "pitch_rad"},
    {"pointer_x", "f.pointer_x", COLUMN_SINGLE, NULL, "The pointer's place across the picture"},
    {"pointer_y", "f.pointer_y", COLUMN_SINGLE, NULL, "The pointer's place down the picture"},
    {"bend_x", "f.bend_x", COLUMN_SINGLE, NULL, "Radians that steering bent the view to the right"},
    {"bend_y", "f.bend_y", COLUMN_SINGLE, NULL, "Radians that steering bent the view upwards"},
    SIMULATED,
    {"zoom", "coalesce(f.zoom, 0)", COLUMN_SINGLE, "doublings", "How far the participant zoomed in"},
    {0}};

static const Column plan_line_columns[] = {
    PARTICIPANT, ATTEMPT, TRIAL,
    {"number", "f.number", COLUMN_WHOLE, NULL, "The line, from 0", .heading = "line_number"},
    {"kind", "f.kind", COLUMN_TEXT, NULL, "wall, or target for a wanted object's place",
     .heading = "line_kind"},
    {"x1", "f.x1", COLUMN_SINGLE, "world units", "The x of its start", .heading = "start_x"},
    {"z1", "f.z1", COLUMN_SINGLE, "world units", "The z of its start", .heading = "start_z"},
    {"x2", "f.x2", COLUMN_SINGLE, "world units", "The x of its end", .heading = "end_x"},
    {"z2", "f.z2", COLUMN_SINGLE, "world units", "The z of its end", .heading = "end_z"},
    SIMULATED, {0}};

static const Column consent_columns[] = {
    PARTICIPANT,
    {"agreed_at", "t.agreed_at", COLUMN_TEXT, NULL, "When they agreed, in UTC"},
    {"text", "t.text", COLUMN_TEXT, NULL, "The words that they agreed to"},
    {0}};

static const Column consent_details[] = {
    {"title", "t.title", COLUMN_TEXT, NULL, "The heading of the page"},
    {"button", "t.button", COLUMN_TEXT, NULL, "The label of the button that they pressed"},
    {"pictures", "rtrim(t.pictures, char(10))", COLUMN_TEXT, NULL,
     "The SHA-256 and the name of each picture on the page"},
    SIMULATED, {0}};

static const Column only_excluded[] = {EXCLUDED, {0}};
// clang-format on

// CROSS JOIN fixes the order of the loops, so that rows stream from the indexes unsorted.
#define JOIN(table) "CROSS JOIN " table " t ON t.participant = p.id "
#define JOIN_ATTEMPT(table)                                                                        \
    JOIN("trials") "CROSS JOIN " table " f ON f.participant = p.id AND f.attempt = t.attempt"

const TableDescription results_tables[] = {
    [RESULTS_TRIALS] = {trial_columns, trial_details, "t.condition", .has_factors = true,
                        .of_trials = true, JOIN("trials"), "t.attempt"},
    [RESULTS_ANSWERS] = {answer_columns, only_excluded, "t.condition", .has_factors = true,
                         .joins =
                             JOIN("answers") "LEFT JOIN questions q USING (questionnaire, item)",
                         "t.step, q.position, t.questionnaire, t.item"},
    [RESULTS_PARTICIPANTS] = {participant_columns, participant_details, .has_factors = true,
                              .joins = "", "p.id"},
    [RESULTS_THRESHOLDS] = {threshold_columns, threshold_details, "t.condition",
                            .has_factors = true, .joins = JOIN("thresholds"),
                            "t.step, t.staircase"},
    [RESULTS_PATHS] = {path_columns, only_excluded, .of_trials = true, JOIN_ATTEMPT("frames"),
                       "t.attempt, f.frame"},
    [RESULTS_PLAN_LINES] = {plan_line_columns, only_excluded, .of_trials = true,
                            JOIN_ATTEMPT("plan_lines"), "t.attempt, f.number"},
    [RESULTS_CONSENTS] = {consent_columns, consent_details, .joins = JOIN("consents"), "t.session"},
};

const char *column_heading(const Column *column) {
    return column->heading ? column->heading : column->name;
}

static bool has_heading(const Column *columns, const char *name) {
    for (; columns->name; columns++)
        if (g_ascii_strcasecmp(column_heading(columns), name) == 0)
            return true;
    return false;
}

bool results_reserves_column(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(results_tables); i++)
        if (i != RESULTS_CONSENTS && (has_heading(results_tables[i].before, name) ||
                                      has_heading(results_tables[i].after, name)))
            return true;
    return false;
}

bool results_is_trial_column(const char *name) {
    return has_heading(trial_columns, name) || has_heading(trial_details, name);
}
