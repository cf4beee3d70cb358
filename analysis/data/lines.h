// Straight lines through each participant's means, for tests of slopes.
#pragma once

#include "analysis/data/aggregation.h"

// Where a participant lacks a value of the numeric key in some condition, fills in the
// least-squares line through the means that they have there. That leaves their slope as it is, and
// keeps them in the analysis. It takes two means. Gives the number filled in.
int aggregation_fill_from_lines(Aggregation *aggregation, const char *key_name);
