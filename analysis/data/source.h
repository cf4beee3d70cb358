// Rows from a study's database or from any CSV file, behind one interface.
#pragma once

#include "db/read/results.h"

typedef struct {
    const char *path;
    Store *store; // with the study, NULL for a CSV file
    StudyRecord *study;
} Input;

Input *input_open(const char *path, GError **error);
// For commands that a CSV file will not do for.
Input *input_open_database(const char *path, GError **error);
void input_close(Input *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Input, input_close)

typedef struct Source Source;

// A CSV file has one table, so it ignores `table` and `include`.
Source *source_open(const Input *input, ResultsTable table, ResultsFilter include, GError **error);
void source_close(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_close)

// Without regard to letter case and spaces; -1 if there is none.
int source_find(const Source *source, const char *name);
// The same, but an absent column is an error with a suggestion.
int source_require(const Source *source, const char *name, GError **error);
const char *source_name(const Source *source, int column);
const char *const *source_names(const Source *source); // ends with NULL

// False at the end, or with the error set.
bool source_next(Source *source, GError **error);
Location source_location(const Source *source);
// "" for an empty cell and for column -1. Valid until the next row.
const char *source_text(Source *source, int column);
// The same by the column's name, where speed does not matter.
const char *source_cell(Source *source, const char *name);
// NaN for an empty cell; text is an error.
bool source_number(Source *source, int column, double *number, GError **error);
