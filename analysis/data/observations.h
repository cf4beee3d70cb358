// Single trials, in groups, for the analyses that cannot work on participants' means.
#pragma once

#include "analysis/data/column_map.h"
#include "base/arena.h"

enum {
    MOST_GROUPING_KEYS = MOST_FACTORS + 3 // the participant, the task and the staircase
};

typedef struct {
    const char *subject; // "" if nothing says who is who
    // What the analysis needs to vary within a group. A factor that settles it makes no groups.
    const char *stimulus;
    const char *texts[2];
    double numbers[3];
    int codes[MOST_GROUPING_KEYS];
} Observation;

typedef struct {
    const char *labels[MOST_GROUPING_KEYS + 1]; // its level of each key
    const char *name;                           // such as "P01, active"; "" if there is no key
    const Observation *rows;                    // each subject's together
    int count, subject_count;
} ObservationGroup;

typedef struct {
    Arena *arena; // owns all this, and whatever the analysis adds
    const DataFile *input;
    const AnalysisQuery *query;
    ColumnMap map;
    RowSource *source; // the map's
    GStringChunk *texts;
    GPtrArray *notes;
    int subject; // its column, or -1
    bool simulated;
    const char *keys[MOST_GROUPING_KEYS + 1]; // columns; ends with NULL
    int key_count;
    const ObservationGroup *groups;
    int group_count;
} Observations;

// The keys are the query's `by`. Without that, a database has the task and the factors, and with
// `each_participant` the participant before them.
Observations *observations_open(const DataFile *input, const AnalysisQuery *query,
                                bool each_participant, GError **error);
void observations_free(Observations *observations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Observations, observations_free)

// Fills `row` from the source's current row. False without an error leaves the row out.
typedef bool ObservationReader(Observations *observations, Observation *row, void *data,
                               GError **error);
// Reads the rows that the query selects, and makes the groups. `wanted` says what the reader looks
// for, such as "a winner".
bool observations_read(Observations *observations, ObservationReader *read, void *data,
                       const char *wanted, GError **error);

// A copy that is kept once, so that equal texts are equal pointers.
const char *observations_keep(Observations *observations, const char *text);
// What starts a sentence on a group, such as "in simulated data, for P01, ".
const char *observations_lead(Observations *observations, const ObservationGroup *group);
// Adds a group's name to a list; then notes something about the groups in the list, if any.
void observations_list(GString *list, const ObservationGroup *group);
void observations_note(Observations *observations, const GString *list, const char *sentence);
