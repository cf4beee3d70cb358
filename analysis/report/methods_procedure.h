// The design and the procedure, in the words of a paper's methods.
#pragma once

#include "analysis/report/report.h"
#include "db/read/methods.h"

void methods_add_design(Report *report);
// `common` has the settings of every trial, as name=value.
void methods_add_procedure(Report *report, const MethodsRecord *methods, const GPtrArray *common,
                           int participants);
