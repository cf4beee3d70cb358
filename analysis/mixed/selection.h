// Reads the rows and columns that a model needs.
#pragma once

#include "analysis/data/query.h"
#include "analysis/mixed/frame.h"

typedef enum {
    FAMILY_DEFAULT, // binomial if there is no formula and the measure is all 0 and 1
    FAMILY_GAUSSIAN,
    FAMILY_BINOMIAL,
} Family;

typedef struct {
    AnalysisQuery query;        // the rows; without a formula also the measure and the factors
    const char *formula;        // NULL for the fullest model that the design supports
    const char *const *numeric; // the formula's columns that are no factors; may be NULL
    Family family;
    bool untransformed; // without a formula, time_s is otherwise taken as its logarithm
} MixedRequest;

// A DataFrame for each part of the query's split, or just one. What was left out goes to `notes`.
GPtrArray *frames_read(const DataFile *input, const MixedRequest *request, GPtrArray *notes,
                       GError **error);
