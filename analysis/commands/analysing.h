// What the analysing commands share: their options, and the way from those to printed results.
#pragma once

#include "analysis/data/query.h"
#include "analysis/methods/methods.h"
#include "base/command.h"
#include "base/error.h"

typedef struct {
    char *subject, *measure, *average_by, *outliers, *outlier_scope;
    char **within, **between, **by, **where, **include;
    gboolean log, csv, all_columns, apa;
    char **files, **missing;
    char **wide_columns, **wide_factors; // NULL unless --dv lists the columns of a wide table
} AnalysisOptions;

// Parses the shared options, the command's `own` if it has any, and the files.
bool options_parse(AnalysisOptions *options, int argc, char **argv, const GOptionEntry *own,
                   bool needs_file, GError **error);
// Opens the database, or all the tables. It borrows the options' texts.
DataFile *options_open(const AnalysisOptions *options, GError **error);
void options_clear(AnalysisOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AnalysisOptions, options_clear)

// Turns `--within a,b --within c` into three names. "none" gives an empty list.
void options_split_names(char ***list);
// The place of an option's word among its choices, or -1 with the error set.
int options_choose(const char *option, const char *word, const char *const *choices,
                   GError **error);

// The query borrows the options' texts.
bool options_query(const AnalysisOptions *options, AnalysisQuery *query, GError **error);

// Refuses an --out that would replace anything but an ordinary file.
bool check_output_path(const char *path, const char *example, GError **error);

// Notes who of a database is excluded or has not finished.
bool note_people(const DataFile *input, const AnalysisQuery *query, GPtrArray *notes,
                 GError **error);
// Reads the data that the options select, and prints the notes that concern all of it.
GPtrArray *load_selection(const AnalysisOptions *options, const DataFile *input, GError **error);
// Prints the Findings of one or more parts in the form that was asked for.
void print_findings(const AnalysisOptions *options, const GPtrArray *parts);
