// One measure in the report: its figure, its descriptives and the tests that fit it.
#pragma once

#include "analysis/methods/methods.h"
#include "analysis/report/report.h"
#include "analysis/stats/estimates.h"

typedef struct {
    AnalysisQuery query;
    const char *words; // in a sentence, such as "response time"
    const char *axis;  // with the unit
    const char *topic; // what else tells the figure from others, such as the task
    bool untested;     // only described
    bool proportion;
    bool of_answers; // so its rows do not say which tasks it followed
    Range range;     // of its possible values, if they have two ends
} Measure;

// The words, the axis and the unit of a column.
Measure measure_named(const Report *report, const char *column);

// The measure's one Dataset, or NULL after saying on the page why there is none.
Dataset *measure_load(Report *report, const Measure *measure, GPtrArray *notes);

void measure_figure(Report *report, const Dataset *data, const Measure *measure);
void measure_means(Report *report, const Dataset *data, const Measure *measure);
// Shows a method's sentences, or else notes why there are none. Gives what it found, or NULL.
Findings *measure_test(Report *report, const Dataset *data, Method *method, GPtrArray *notes);
// Shows the notes, and the command that repeats the analysis.
void measure_close(Report *report, const Measure *measure, const char *command,
                   const GPtrArray *notes);

// Adds " OPTIONword" to a command, with the word quoted if a shell needs that.
void command_line_append(GString *line, const char *option, const char *word);

// The figure, the descriptives, the tests and the estimates.
// Gives the command that repeats them.
const char *measure_compare(Report *report, const Dataset *data, const Measure *measure,
                            GPtrArray *notes);
// Loads, compares and closes.
void measure_report(Report *report, const Measure *measure);
