// Rows from a study's database or from any CSV file, behind one interface.
#pragma once

#include "analysis/data/text_tables.h"
#include "db/read/results.h"

typedef struct {
    const char *path;
    Store *store; // with the study, NULL for a CSV file
    StudyRecord *study;
    TableRequest tables; // for CSV files; without paths, `path` alone is read
} DataFile;

DataFile *data_file_open(const char *path, GError **error);
// For commands that a CSV file will not do for.
DataFile *data_file_open_database(const char *path, GError **error);
void data_file_close(DataFile *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DataFile, data_file_close)

typedef struct RowSource RowSource;

// A CSV file has one table, so it ignores `table` and `include`.
RowSource *source_open(const DataFile *input, ResultsTable table, ResultsFilter include,
                       GError **error);
void source_close(RowSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RowSource, source_close)

// Without regard to letter case and spaces; -1 if there is none.
int source_find(const RowSource *source, const char *name);
// The same, but an absent column is an error with a suggestion.
int source_require(const RowSource *source, const char *name, GError **error);
const char *source_name(const RowSource *source, int column);
const char *const *source_names(const RowSource *source); // ends with NULL
// Whether it is a database's column from a trial list.
bool source_is_listed(const RowSource *source, int column);

// False at the end, or with the error set.
bool source_next(RowSource *source, GError **error);
Location source_location(const RowSource *source);
// "" for an empty cell and for column -1. Valid until the next row.
const char *source_text(RowSource *source, int column);
// The same for a level or an ID. It remembers one such as NA, for source_note.
const char *source_level(RowSource *source, int column);
// Adds what the rows so far give reason to doubt.
void source_note(const RowSource *source, GPtrArray *notes);
// Tells apart the rows of CSV files; in a single file it is the line. 0 in a database.
int source_row(const RowSource *source);
// The same as source_text by the column's name, where speed does not matter.
const char *source_cell(RowSource *source, const char *name);
// NaN for an empty cell; text is an error.
bool source_number(RowSource *source, int column, double *number, GError **error);
