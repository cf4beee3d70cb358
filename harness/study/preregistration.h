// A study's design and analysis plan in words.
#pragma once

#include "base/error.h"
#include "db/records.h"

// A line for each hypothesis.
void preregistration_print(const StudyRecord *study);
// As Markdown. Refuses a study without a plan, and a path that does not end in .md or .txt.
bool preregistration_write(const StudyRecord *study, const char *path, GError **error);
