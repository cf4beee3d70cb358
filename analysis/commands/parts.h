// Applies one method to each part of the selected data, and prints the results.
#pragma once

#include "analysis/commands/analysing.h"

typedef Findings *PartMethod(const Dataset *data, const void *request, GError **error);

bool analyse_parts(const AnalysisOptions *options, const DataFile *input, PartMethod *method,
                   const void *request, GError **error);
