// The Datasets that a tally holds: one, or one for each part of a split.
#pragma once

#include "analysis/data/tally.h"

// A Dataset for each combination of the KEY_BY levels that has a value.
GPtrArray *tally_datasets(Tally *tally, GPtrArray *notes);
// For a tally without such keys: its Dataset, or NULL if there is none or it has a problem.
Dataset *tally_only_dataset(Tally *tally);

// The same participants' values at each level of one factor. A part may have a `problem`.
GPtrArray *dataset_split(const Dataset *data, int factor);
// The means over the last factor, a within one, in which each of its levels counts alike.
Dataset *dataset_average_last(const Dataset *data);
