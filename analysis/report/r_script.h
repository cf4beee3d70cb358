// The R script that fits the report's models again, from an export's trials.csv.
#pragma once

#include "analysis/data/source.h"

// It fits them here first, since the data decides how far each formula is simplified.
char *r_script_text(const DataFile *input, GError **error);
