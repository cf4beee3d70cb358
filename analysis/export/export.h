// A database as a folder of CSV files. docs/export.md describes them.
#pragma once

#include "analysis/export/job.h"

// Writes the folder's files whole or not at all, and prints a line for each.
bool export_results(Store *store, const char *folder, ExportOptions options, GError **error);
