// One exported table, written a cell at a time to every format that was asked for.
#pragma once

#include "analysis/export/job.h"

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

// The description of a column of the tidy tables. A factor's lists its levels.
Variable export_variable(Export *export, const Column *column);
