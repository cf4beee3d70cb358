// CSV files and workbooks as people save them, read a row at a time.
#pragma once

#include "base/error.h"

typedef struct Table Table;

// Finds the encoding, the separator, the decimal mark and the header row.
Table *table_open(const char *path, GError **error);
// The same for bytes in memory, which must outlive the table. `name` is for messages.
Table *table_from_bytes(const void *bytes, size_t size, const char *name, GError **error);
void table_close(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_close)

int table_column_count(const Table *table);
// Trimmed, in the file's letter case; "" for an unnamed column.
const char *table_column_name(const Table *table, int column);
// Without regard to letter case, spaces and underscores; -1 if there is none.
int table_find_column(const Table *table, const char *name);
// The same search in any list of UTF-8 names that ends with NULL. An exact match comes first.
int table_match_name(const char *name, const char *const *names);

// Moves to the next row that is not empty. False at the end, or with the error set.
bool table_next_row(Table *table, GError **error);
// The line on which the current row starts; the header's before the first row.
Location table_location(const Table *table);
// Trimmed; "" for an empty or absent cell. Valid until the next row.
const char *table_text(const Table *table, int column);
bool table_has_decimal_comma(const Table *table);
// In the file's decimal mark; NaN for an empty cell, and for NA and the like; 1 and 0 for TRUE and
// FALSE. The error names the row and the column.
bool table_number(Table *table, int column, double *number, GError **error);
