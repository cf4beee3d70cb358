// The parts of the report. Each adds its sections to the page, if it has any.
#pragma once

#include "analysis/report/report.h"

void report_design(Report *report);
void report_participants(Report *report);
void report_tasks(Report *report);
// Within the section of a task, on the trials that pass the filters.
void report_pairs(Report *report, const char *task, const char *const *where);
void report_thresholds(Report *report);
void report_questions(Report *report);
void report_order(Report *report);
void report_paths(Report *report);
void report_frames(Report *report);
