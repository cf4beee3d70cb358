// From sums to a Dataset: finds the design in the data, and names whatever is wrong with it.
#pragma once

#include "analysis/data/aggregation.h"

// The entries are those of one part, with each participant's together.
Dataset *assemble_dataset(const Aggregation *aggregation, Aggregate *const *entries, int count);
