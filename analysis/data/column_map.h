// A query matched to the columns of its source, with the defaults filled in.
#pragma once

#include "analysis/data/aggregation.h"
#include "analysis/data/query.h"

typedef struct {
    RowSource *source;
    Aggregation *aggregation;   // empty, with keys: the subject, `by`, the factors, `average_by`
    int key_columns[MOST_KEYS]; // the subject's is -1 if each row is a participant
    int measure;                // a column; when pooling, the answers'
    int truth;                  // -1 unless pooling
    int kind;                   // a column whose levels must not be averaged together, or -1
    GPtrArray *filters;
    // Columns that only Sightline's own tables have, or -1.
    int task, section, status, simulated, training, excluded, relative_error, track_problem;
} ColumnMap;

bool column_map_open(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                     GError **error);
// The trials and their filters alone, with no measure and no keys, for query_visit.
bool column_map_open_trials(ColumnMap *map, const DataFile *input, const AnalysisQuery *query,
                            GError **error);
void column_map_clear(ColumnMap *map);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ColumnMap, column_map_clear)

typedef struct {
    bool (*add)(void *data, RowSource *source, GError **error);
    void (*remove)(void *data, int index); // an outlier, counted among the added rows
    void *data;
} RowVisitor;

// For analyses of single rows: selects them as query_run does, and hands over each that has a
// value. If the map's measure has been set to -1, every row has one.
bool query_visit(const ColumnMap *map, const AnalysisQuery *query, RowVisitor visitor,
                 GPtrArray *notes, GError **error);
