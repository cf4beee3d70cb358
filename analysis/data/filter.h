// Row filters, as --where takes them: task=a,b  participant!=P03  time_s<60
#pragma once

#include "analysis/data/source.h"

typedef struct Filter Filter;

Filter *filter_new(const char *rule, const RowSource *source, GError **error);
void filter_free(Filter *filter);

char *filter_rule_column(const char *rule); // the name before its sign
int filter_column(const Filter *filter);
// Clears `kept` if the source's current row fails the filter.
bool filter_test(Filter *filter, RowSource *source, bool *kept, GError **error);
// After the last row: notes each value of the rule that no row had, which may be a slip.
void filter_note_unseen(const Filter *filter, GPtrArray *notes);
