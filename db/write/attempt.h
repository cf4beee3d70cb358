// Inside db/ only: the rows of one attempt at a trial. recordings.c reads them back.
#pragma once

#include "db/file/sql.h"

void attempt_insert(Store *store, const char *participant, int attempt, int session,
                    const TrialRecord *trial);
void attempt_complete(Store *store, const char *participant, int attempt,
                      const ResultRecord *result);

// Without a position, it comes last, and a column of that name stays as it is.
void column_insert(Store *store, const ColumnRecord *column, int position);

// An attempt that was only started counts as aborted.
TrialStatus attempt_status(const char *stored);
