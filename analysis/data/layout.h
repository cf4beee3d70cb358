// A query matched to the columns of its source, with the defaults filled in.
#pragma once

#include "analysis/data/query.h"
#include "analysis/data/source.h"
#include "analysis/data/tally.h"

typedef struct {
    Source *source;
    Tally *tally; // empty, with a key for the subject, each `by`, each factor and `average_by`
    int key_columns[MOST_KEYS]; // the subject's is -1 if each row is a participant
    int measure;                // a column; when pooling, the answers'
    int truth;                  // -1 unless pooling
    int kind;                   // a column whose levels must not be averaged together, or -1
    GPtrArray *filters;
    // Columns that only Sightline's own tables have, or -1.
    int task, section, status, simulated, training, excluded, relative_error;
} Layout;

bool layout_open(Layout *layout, const Input *input, const Query *query, GError **error);
void layout_clear(Layout *layout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, layout_clear)
