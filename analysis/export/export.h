// A database as a folder of CSV files. docs/export.md describes them.
#pragma once

#include "analysis/export/workbook.h"
#include "base/arena.h"
#include "db/read/results.h"

typedef struct {
    ResultsFilter filter;
    bool excel;    // CSV files that Excel opens unharmed, and a workbook
    bool psych_ds; // also a Psych-DS dataset
    bool no_paths;
    const char *script; // for R; or NULL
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
    Arena *arena;
    GString *summary; // a line for each file
} Export;

// Writes the folder's files whole or not at all, and prints a line for each.
bool export_results(Store *store, const char *folder, ExportOptions options, GError **error);

// The tidy tables as a Psych-DS dataset lie in this folder of the export.
#define PSYCH_DS_FOLDER "psych-ds"

// Where a table goes, relative to the export's folder.
char *psych_ds_data_path(const StudyRecord *study, const char *table);
// Writes dataset_description.json, once the tables are written.
void psych_ds_describe(Export *export);

// A row for each participant, and a column for each measure in each condition.
bool wide_write(Export *export, GError **error);

// One exported table, written a cell at a time to every format that was asked for.
typedef struct {
    const char *name; // of the CSV file, without the extension, and of the worksheet
    bool in_workbook, in_dataset;
} SheetDescription;

typedef struct Sheet Sheet;

Sheet *sheet_begin(Export *export, SheetDescription description);
// Columns come first, and sheet_end_row ends the header. The texts are copied.
void sheet_add_column(Sheet *sheet, Variable variable);
void sheet_add_cell(Sheet *sheet, const char *text);
void sheet_end_row(Sheet *sheet);
void sheet_end(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_end)

const char *export_unit(const Export *export, const Column *column); // or NULL
// The description of a column of the tidy tables. A factor's lists its levels.
Variable export_variable(Export *export, const Column *column);
