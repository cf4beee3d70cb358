// A study's description, read back from its database.
#pragma once

#include "db/file/store.h"

// The design as the database describes it. `files`, `protocol` and `strings` are the latest ones.
StudyRecord *results_study(Store *store, GError **error);
void results_study_free(StudyRecord *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudyRecord, results_study_free)

// Whether its answers are numbers.
bool question_has_values(const QuestionRecord *question);
