// An Excel workbook, written a cell at a time. Unlike CSV it says which cells are text, and reads
// the same whatever Excel's language.
#pragma once

#include "analysis/export/staging.h"

typedef struct Workbook Workbook;

// A failure to write is reported by staging_publish.
Workbook *workbook_begin(Staging *staging, const char *name);
void workbook_add_sheet(Workbook *workbook, const char *name);
void workbook_add_cell(Workbook *workbook, const char *text, bool number);
void workbook_end_row(Workbook *workbook);
// Frees the workbook. False if it is more than Excel can open.
bool workbook_end(Workbook *workbook);

// Whether the file was written here, and has not been saved by a spreadsheet since.
bool workbook_is_own(const char *path);
