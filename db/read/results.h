// The database as tidy tables, for export and analysis.
#pragma once

#include "db/file/store.h"
#include "db/read/tables.h"

// The design as the database describes it. `files`, `protocol` and `strings` are the latest ones.
StudyRecord *results_study(Store *store, GError **error);
void results_study_free(StudyRecord *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudyRecord, results_study_free)

// The columns that score a task, beside its time. Ends with NULL; free it with g_strfreev.
char **task_measures(const TaskRecord *task);

// Whether its answers are numbers.
bool question_has_values(const QuestionRecord *question);

// How many people withdrew, or -1 with the error set.
int results_withdrawals(Store *store, GError **error);

// The PNG file that a trial's `thumbnail` names; free it. NULL if there is none.
guchar *results_thumbnail(Store *store, const char *name, gsize *size, GError **error);

// All false gives the measured, completed trials of the people who are not excluded.
typedef struct {
    bool excluded, training, aborted;
} ResultsFilter;

typedef struct Rows Rows;

// Rows come by slot, participant and time. All tables of one store show the same moment.
Rows *results_open(Store *store, ResultsTable table, ResultsFilter filter, GError **error);
void rows_close(Rows *rows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rows, rows_close)

int rows_column_count(const Rows *rows);
const char *rows_column_name(const Rows *rows, int column);
const Column *rows_column(const Rows *rows, int column);
int rows_find_column(const Rows *rows, const char *name); // or -1
// False at the end, or with the error set.
bool rows_next(Rows *rows, GError **error);
const char *rows_text(Rows *rows, int column); // "" for NULL; valid until the next row
double rows_number(Rows *rows, int column);    // NaN for NULL and for text that is no number
