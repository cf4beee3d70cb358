// Data ready for a test: one value for each participant in each within cell, with none missing.
#pragma once

#include "analysis/data/notes.h"
#include "base/error.h"

enum {
    MOST_FACTORS = 14,
    MOST_GROUPS = 1024,
    MOST_CELLS = 4096,
    NOT_NESTED = -1,
};

typedef struct {
    const char *name;
    const char **levels; // ends with NULL
    int level_count;
    // A within factor is nested if each of its levels occurs at just one level of another, as
    // tasks do in scenarios. Then `outer` is that factor, and `outer_level` maps to its levels.
    int outer;
    int *outer_level;
} DataFactor;

// A level of each between factor, or of each within factor, at that factor's index.
typedef struct {
    int level[MOST_FACTORS];
} Cell;

// A set of factors, with bit i for factor i.
typedef unsigned FactorSet;

typedef struct {
    const char *measure;
    bool simulated;
    GPtrArray *notes;
    const char *problem; // why it cannot be analysed, or NULL

    const char *part; // such as "task = find-object"; "" if the data was not split
    int by_count;
    const char *by_names[MOST_FACTORS], *by_levels[MOST_FACTORS];

    DataFactor factors[MOST_FACTORS]; // the between factors first
    int factor_count, between_count;
    FactorSet changing_tasks; // the factors whose levels do not have the same tasks
    Cell *groups, *cells;     // in order of their levels, the last factor fastest
    int group_count, cell_count;
    int *group_sizes;

    int subject_count;
    int *group_of;
    double *values; // a row of cells for each participant
    GStringChunk *texts;
} Dataset;

void dataset_free(Dataset *data);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dataset, dataset_free)

static inline double dataset_value(const Dataset *data, int subject, int cell) {
    return data->values[(size_t)subject * data->cell_count + cell];
}

static inline bool set_has(FactorSet set, int factor) {
    return set >> factor & 1;
}

FactorSet dataset_between(const Dataset *data);
FactorSet dataset_within(const Dataset *data);
// The levels of every factor for one group in one within cell.
Cell dataset_condition(const Dataset *data, int group, int cell);
// The levels of the factors in the set, such as "active, abstract".
char *dataset_label(const Dataset *data, const Cell *cell, FactorSet set);
// The names of the factors in the set, such as "transparency:scenario" or "task(scenario)".
char *dataset_term(const Dataset *data, FactorSet set, const char *separator);

// Differences between values that are smaller than this are rounding error.
double dataset_resolution(const Dataset *data);
// What every test needs: a factor, values that vary, and more participants than groups.
bool dataset_check_testable(const Dataset *data, GError **error);

// Sorts the cells, removes duplicates, and gives the number left.
int cells_make_distinct(Cell *cells, int count);
// The index of a cell among distinct, sorted ones.
int cells_find(const Cell *cells, int count, const Cell *cell);
// Such as `size = "small", colour = "red"`.
char *cell_describe(const Dataset *data, const Cell *cell, FactorSet set);

// Marks nested within factors, then makes sure that no other combination of levels is absent.
bool crossing_check_cells(Dataset *data, GError **error);
// Makes sure that every combination of the between factors has a participant.
bool crossing_check_groups(const Dataset *data, GError **error);
