// The rows of the table at the top of the report.
#pragma once

#include "analysis/report/page.h"

// A row for each effect that the ANOVA could test.
void summarise_anova(ReportPage *page, const Dataset *data, const char *topic);
// A row for the Friedman or Kruskal-Wallis test of data with one factor.
void summarise_ranks(ReportPage *page, const Dataset *data, const char *topic);
