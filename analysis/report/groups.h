// What the report's sections on single trials share: their rows, charts and comparisons.
#pragma once

#include "analysis/methods/psychophysics.h"
#include "analysis/report/measure.h"

// The trials of one task that pass a further rule, which may be NULL. They are split by `by`, or if
// that is NULL as a command would split them. The arena owns them. NULL after a failure.
Observations *report_observations(Report *report, Arena *arena, const char *task, const char *rule,
                                  const char *const *by, bool each_participant);

// A chart as it grows. It is drawn as several figures if it has many panels.
typedef struct {
    Arena *arena;
    GPtrArray *panels, *colours; // their names
    GArray *series;
    ChartFigure figure; // says what the axes are like
} Chart;

Chart chart_new(Arena *arena, ChartFigure axes);
// The index of the panel or the colour with this name, which is added if it is new.
int chart_place(GPtrArray *names, const char *name);
// Copies the points.
void chart_add(Chart *chart, ChartSeries series);
void chart_show(Report *report, const Chart *chart, const char *name, const char *caption);

// The cell of a table of Findings.
double findings_number(const Findings *findings, int row, const char *quantity);
// Compares one quantity between the conditions, from Findings with a row for each participant and
// condition. Rows are left out where the quantity `usable`, which may be NULL, is 0.
void report_comparison(Report *report, const Observations *observations, const Findings *findings,
                       const char *quantity, const char *usable, Measure measure);
// Shows the table, the notes, and the command that repeats the analysis.
void report_findings(Report *report, const Observations *observations, const Findings *findings,
                     const char *command, const char *options);
