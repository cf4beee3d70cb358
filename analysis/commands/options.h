// The options that the analysing commands share.
#pragma once

#include "analysis/data/query.h"
#include "base/command.h"

typedef struct {
    char *subject, *measure, *average_by, *outliers, *outlier_scope;
    char **within, **between, **by, **where, **include;
    gboolean log, csv, all_columns, apa;
    char **files;
} AnalysisOptions;

// Parses the shared options, the command's `own` if it has any, and at most one file.
bool options_parse(AnalysisOptions *options, int argc, char **argv, const GOptionEntry *own,
                   bool needs_file, GError **error);
void options_clear(AnalysisOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AnalysisOptions, options_clear)

// The query borrows the options' texts.
bool options_query(const AnalysisOptions *options, AnalysisQuery *query, GError **error);
