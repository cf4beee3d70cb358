// The columns that a protocol's lists and tasks add to the table of trials.
#pragma once

#include "db/records.h"
#include "trials/protocol/protocol.h"

// Of ColumnRecord, in the protocol's arena: variables, settings from lists, then measures.
const GArray *design_columns(const Protocol *protocol);
// Whether the table has a column for it in every study.
bool is_standard_measure(const char *name);
// Of ValueRecord: the cells of the variant's row.
GArray *variant_values(Arena *arena, const Protocol *protocol, const Variant *variant);
