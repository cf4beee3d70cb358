// The parts of a task's section that are about its trial list and its answers.
#pragma once

#include "analysis/report/report.h"

// For a pilot of a declared task: how its answers were made up.
void report_pilot_rate(Report *report, const TaskRecord *task);
// How often each answer was given in each condition, where a declared task has a few.
void report_answer_counts(Report *report, const TaskRecord *task, const char *section);
// Each row of the trial list, if there is one.
void report_list_rows(Report *report, const TaskRecord *task, const char *section);
