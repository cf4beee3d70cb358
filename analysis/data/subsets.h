// The Datasets that an aggregation holds: one, or one for each part of a split.
#pragma once

#include "analysis/data/aggregation.h"

// Finds the design in the data, and names whatever is wrong with it.
// The entries are those of one part, with each participant's together.
Dataset *assemble_dataset(const Aggregation *aggregation, Aggregate *const *entries, int count);

// A Dataset for each combination of the KEY_BY levels that has a value. `notes` may be NULL.
GPtrArray *aggregation_datasets(Aggregation *aggregation, GPtrArray *notes);
// For an aggregation without such keys: its Dataset, or NULL if there is none or it has a problem.
Dataset *aggregation_only_dataset(Aggregation *aggregation);

// The means over the last factor, a within one, in which each of its levels counts alike.
Dataset *dataset_average_last(const Dataset *data);
