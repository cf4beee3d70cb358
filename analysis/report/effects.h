// A measure's effects on the page: their tests, their rows in the summary, and the comparisons of
// their levels.
#pragma once

#include "analysis/report/estimator.h"

// The estimator's Dataset is always set, and has labels for names.
void report_effects(Report *report, const Estimator *estimator, const char *topic,
                    GPtrArray *notes);
// In the table at the top, a row for the rank test of data with one factor.
void summarise_ranks(Report *report, const Dataset *data, const char *topic);
