// What the sections of a report share: the study, its trials and the page.
#pragma once

#include "analysis/data/query.h"
#include "analysis/report/page.h"
#include "base/arena.h"

// Texts are kept once each, so equal texts are equal pointers.
typedef struct {
    const char *label; // the levels, such as "active, abstract"; "" for none
    // A digit for each factor: 0 if it does not apply, else 1 + its level. This sorts conditions as
    // the design lists them.
    guint64 order;
} Condition;

typedef struct {
    const char *participant, *task, *section, *seed;
    Condition condition;
    int attempt, block;
    bool main, timed_out;
    double time_s, frame_ms, dropped_frames;
} ReportTrial;

typedef struct {
    AnalysisQuery query;       // what the analyst chose; all may be empty
    const char *const *labels; // each NAME=WORDS; may be NULL
    double figure_width;       // in points; 0 for the default
} ReportOptions;

typedef struct {
    const DataFile *input;
    const StudyRecord *study;
    ReportPage *page;
    const ReportTrial *trials, *trials_end; // the measured ones of those who are not excluded
    GPtrArray *conditions; // the labels that the main trials have, in the design's order
    GStringChunk *texts;
    guint64 changing_tasks; // a bit for each factor whose levels differ in their tasks
    ReportOptions options;
    Arena *arena;
    GPtrArray *models;   // the mixed models that the arena keeps
    GHashTable *filters; // from each open RowSource to those of its rows
} Report;

// Fills in all but the input, the study, the page and the options.
void report_load(Report *report);
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

// The whole analysis of a database as one page. Gives the folder that holds the figures.
char *report_write(const DataFile *input, ReportOptions options, const char *path, GError **error);

// The rows that the analyst chose. NULL after a failure, which the page keeps, as it does one of
// report_next.
RowSource *report_open(Report *report, ResultsTable table);
bool report_next(Report *report, RowSource *source);
// Adds the analyst's choice of rows to a query of this table.
AnalysisQuery report_query(Report *report, AnalysisQuery query, ResultsTable table);
bool report_has_trials(const Report *report, const char *task, const char *section);
// The page names the file once, and not by its whole path.
const char *report_without_file(const Report *report, const char *message);

// The analyst's words for an identifier, or else the identifier with spaces between its words.
const char *report_label(const Report *report, const char *name);
const char *report_own_label(const Report *report, const char *name, const char *otherwise);
const char *report_factor_name(const Report *report, const char *label); // the reverse
// Gives its factors and levels their labels.
void report_relabel(const Report *report, Dataset *data);

// The current row's cell, kept for as long as the report.
const char *report_text(Report *report, RowSource *source, const char *column);
// NaN for a cell that holds no number.
double report_number(RowSource *source, int column);
Condition report_condition(Report *report, RowSource *source);
// The index of its level of a factor, or -1.
int condition_level(const Report *report, Condition condition, int factor);
// The distinct labels among some conditions, which it sorts.
GPtrArray *condition_labels(GArray *conditions);
// Where a kept text is in a list; it is added if it is new.
int place_in(GPtrArray *texts, const char *text);

// The parts of the report. Each adds its sections to the page, if it has any.
void report_hypotheses(Report *report);
void report_design(Report *report);
void report_participants(Report *report);
void report_tasks(Report *report);
void report_gauges(Report *report);
void report_thresholds(Report *report);
void report_judgements(Report *report);
void report_questions(Report *report);
void report_order(Report *report);
void report_paths(Report *report);
void report_frames(Report *report);
void report_methods(Report *report);

// Only conditions with the same tasks can be compared on their mean over several tasks: otherwise a
// difference between the tasks would pass for an effect of the factor.
// A bit for each of the study's factors whose levels differ in their tasks.
guint64 pooling_changing_factors(const Report *report);
// Reads report->changing_tasks, which holds that.
bool tasks_change_with(const Report *report, int factor);

typedef struct {
    bool possible;
    AnalysisQuery query; // without a measure
    TextTable *tasks;    // of each level of the factors that change them; NULL if none does
    const char *reason;  // goes with that table: what is left out, and why
} Pooling;

// The arena keeps all of it.
Pooling pooling_plan(const Report *report, Arena *arena);
