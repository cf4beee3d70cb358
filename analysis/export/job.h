// An export under way: what was asked for, and what has been written so far.
#pragma once

#include "analysis/export/staging.h"
#include "analysis/export/workbook.h"
#include "db/read/results.h"

typedef struct {
    ResultsFilter filter;
    bool excel;    // CSV files that Excel opens unharmed, and a workbook
    bool psych_ds; // also a Psych-DS dataset
    bool no_paths;
} ExportOptions;

// A column of a written table, as the data dictionary describes it.
typedef struct {
    const char *file, *name;
    ColumnType type;
    const char *unit, *meaning, *values; // the first and the last may be NULL
    bool in_dataset;                     // the Psych-DS one
} Variable;

typedef struct {
    Store *store;
    const StudyRecord *study;
    ExportOptions options;
    Staging *staging;
    Workbook *workbook; // or NULL
    GArray *variables;  // of Variable
    GStringChunk *texts;
    GString *summary; // a line for each file
} Export;
