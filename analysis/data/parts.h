// The Datasets that a tally holds: one, or one for each part of a split.
#pragma once

#include "analysis/data/tally.h"

// A Dataset for each combination of the KEY_BY levels that has a value.
GPtrArray *tally_datasets(Tally *tally, GPtrArray *notes);
// For a tally without such keys: its Dataset, or NULL if there is none or it has a problem.
Dataset *tally_only_dataset(Tally *tally);
