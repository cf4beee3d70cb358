// Inside db/ only: the columns that a study adds to its trials.
#pragma once

#include "db/file/sql.h"
#include "db/read/tables.h"

// Its variables, the settings that its lists give, its measures, and the answers to questions that
// follow a trial. Ends with {0}, and lives in the study's memory.
const Column *study_columns(Store *store, const StudyRecord *study);
