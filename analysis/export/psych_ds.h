// The tidy tables as a Psych-DS dataset, in a folder of the export.
#pragma once

#include "analysis/export/job.h"

#define PSYCH_DS_FOLDER "psych-ds"

// Where a table goes, relative to the export's folder.
char *psych_ds_data_path(const StudyRecord *study, const char *table);
// Writes dataset_description.json, once the tables are written.
void psych_ds_describe(Export *export);
