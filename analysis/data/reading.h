// Reads the rows that a query selects, and says which it left out.
#pragma once

#include "analysis/data/dataset.h"
#include "analysis/data/query.h"
#include "analysis/data/source.h"

// A Dataset for each combination of the `by` levels, or just one; each may have a `problem`.
// Adds what concerns them all to `notes`.
GPtrArray *query_run(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
                     GError **error);
