// Inside db/ only: the study's own description in the file.
#pragma once

#include "db/file/sql.h"

// The time of a change, which comes after the one before even if the clock has been set back, since
// the latest one counts.
#define SQL_NOT_BEFORE(now, last)                                                                  \
    "iif(" now " > coalesce(" last ", ''), " now ", strftime('%Y-%m-%dT%H:%M:%f000Z', " last       \
    ", '+0.002 seconds'))"

// Those of `lines` that `others` lacks. They are not copies.
GPtrArray *design_missing_lines(char **lines, char **others);
// The lines that only one of two designs has, marked - for `before` and + for `after`.
char *design_difference(const char *before, const char *after);

// Refuses a changed design and a mix of real and simulated people. The failure is left in the
// store.
void study_check(Store *store, const StudyRecord *study);
// The refusal alone, if these facts differ.
void study_compare(Store *store, const char *before, const char *after);
// Makes this the study's latest protocol.
void study_record(Store *store, const StudyRecord *study);

const FileRecord *study_files(Store *store, const char *protocol, Arena *memory, int *count);

// Which of a factor's levels a condition has.
int study_level(const StudyRecord *study, int factor, int condition);
