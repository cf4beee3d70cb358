// What to analyse: the measure, the factors and the rows.
#pragma once

#include "analysis/data/dataset.h"
#include "analysis/data/outliers.h"
#include "analysis/data/source.h"
#include "db/read/results.h"

// The measure |sum of answers - sum of truths| / sum of truths, which no column holds.
#define POOLED_ERROR "pooled_error"

// Lists end with NULL. Whatever is NULL takes its default, from the design if there is one.
typedef struct {
    const char *subject;
    const char *measure; // a column, POOLED_ERROR, a questionnaire's item, or "threshold"
    const char *const *within, *const *between;
    const char *const *by; // analyse each level of these apart
    // Average the rows of each level of this column first, so that every level counts alike and
    // a participant who lacks one is dropped.
    const char *average_by;
    const char *const *where;
    bool log;
    OutlierRule outliers;
    ResultsFilter include;
    bool include_marked; // thresholds whose track has a problem
    const char *slope;   // a within factor of numbers, whose gaps are filled as lines.h says
} AnalysisQuery;

// A Dataset for each combination of the `by` levels, or just one; each may have a `problem`.
// Adds what concerns them all to `notes`.
GPtrArray *query_run(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
                     GError **error);
