// The options that choose a mixed model, and the way from them to its rows.
#pragma once

#include "analysis/commands/analysing.h"
#include "analysis/mixed/selection.h"

typedef struct {
    char *formula, *family;
    char **numeric;
    gboolean untransformed;
} ModelOptions;

// clang-format off
#define MODEL_OPTION_ENTRIES(model) \
    {"formula", 0, 0, G_OPTION_ARG_FILENAME, &(model)->formula, \
     "The model, as lme4 writes it (default: the fullest that the design supports)", "F"}, \
    {"family", 0, 0, G_OPTION_ARG_FILENAME, &(model)->family, \
     "binomial gives a logistic model, as a measure of 0 and 1 does without a formula", \
     "gaussian|binomial"}, \
    {"numeric", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &(model)->numeric, \
     "The formula's columns that are numbers and not factors", "A,B"}, \
    {"no-log", 0, 0, G_OPTION_ARG_NONE, &(model)->untransformed, \
     "Without a formula, model time_s itself and not its logarithm"}
// clang-format on

void model_options_clear(ModelOptions *model);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ModelOptions, model_options_clear)

// The request borrows the options' texts.
bool model_options_request(ModelOptions *model, const AnalysisOptions *options,
                           MixedRequest *request, GError **error);
// As frames_read, and prints the notes that concern all parts.
GPtrArray *load_frames(const DataFile *input, const MixedRequest *request, GError **error);
