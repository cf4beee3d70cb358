// The figure of a hypothesis about a slope.
#pragma once

#include "analysis/report/verdicts.h"

// The measure against the numbers, with the fitted line of each level that the contrast names.
// Adds nothing for any other verdict.
void slope_show(Report *report, const Verdict *verdict);
