// Which conditions can be compared on their mean over several tasks. Only those with the same tasks
// can: otherwise a difference between the tasks would pass for an effect of the factor.
#pragma once

#include "analysis/data/query.h"
#include "analysis/report/report.h"
#include "base/arena.h"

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
