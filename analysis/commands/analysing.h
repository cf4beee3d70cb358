// The way from the shared options to printed results.
#pragma once

#include "analysis/commands/options.h"
#include "analysis/data/source.h"
#include "analysis/methods/methods.h"

// Reads the data that the options select, and prints the notes that concern all of it.
GPtrArray *load_selection(const AnalysisOptions *options, const DataFile *input, GError **error);
// Prints the Findings of one or more parts in the form that was asked for.
void print_findings(const AnalysisOptions *options, const GPtrArray *parts);

// The whole of a command that applies one method.
bool run_method(Method *method, int argc, char **argv, GError **error);
