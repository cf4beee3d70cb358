// The wide table: a row for each participant, and a column for each measure in each condition.
#pragma once

#include "analysis/export/job.h"

bool wide_write(Export *export, GError **error);
