// The rows of one or more CSV files or workbooks as one long table.
#pragma once

#include "base/error.h"

// The column that holds a wide table's numbers.
#define WIDE_MEASURE "value"

// Lists end with NULL, and all but the first may be NULL.
typedef struct {
    const char *const *paths;   // their columns are matched by name
    const char *const *missing; // texts that stand for an empty cell
    // Each row of a wide table gives one for each of these columns, whose names are the levels of
    // the factors.
    const char *const *wide_columns, *const *wide_factors;
} TableRequest;

typedef struct TextTables TextTables;

// The request's lists must outlive the tables.
TextTables *text_tables_open(const TableRequest *request, GError **error);
void text_tables_close(TextTables *tables);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextTables, text_tables_close)

// With several files, `file` is among them: each one's name without its extension.
const GPtrArray *text_tables_names(const TextTables *tables);
// These are as in base/csv/table.h.
bool text_tables_next(TextTables *tables, GError **error);
Location text_tables_location(const TextTables *tables);
const char *text_tables_text(const TextTables *tables, int column);
bool text_tables_number(TextTables *tables, int column, double *number, GError **error);
// Counts the rows of all files; in the first file it is the line.
int text_tables_row(const TextTables *tables);
// Says which files lack a column that has been read from.
void text_tables_note_absent(const TextTables *tables, GPtrArray *notes);
