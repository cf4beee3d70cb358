// A table of text, on its way to the terminal or the report.
#pragma once

#include <glib.h>

typedef struct {
    int columns;
    int labels;       // how many columns hold text; the rest hold numbers
    GPtrArray *cells; // row by row, the headings first
} TextTable;

TextTable *text_table_new(int columns, int labels);
void text_table_free(TextTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextTable, text_table_free)

void text_table_add(TextTable *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
// The list ends with NULL.
void text_table_add_all(TextTable *table, const char *const *texts);
int text_table_rows(const TextTable *table);
const char *text_table_cell(const TextTable *table, int row, int column);
// Whether the column has only its heading. Such a column is not shown.
gboolean text_table_column_is_empty(const TextTable *table, int column);

void text_table_print(const TextTable *table);
