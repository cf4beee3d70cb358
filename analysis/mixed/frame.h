// The rows of a model, held column by column as in R's data frame.
#pragma once

#include "analysis/data/dataset.h"
#include "base/arena.h"

// What a column is to a model that is built from the design.
typedef enum {
    ROLE_NONE,
    ROLE_RESPONSE,
    ROLE_PARTICIPANT,
    ROLE_FACTOR,
    ROLE_TASK,
    ROLE_SCENE, // a scene, a row of the trial list, or a gauge's place
} ColumnRole;

// A level for each row. Every level occurs.
typedef struct {
    int count;
    int *codes;
} Levels;

typedef struct {
    const char *name;
    ColumnRole role;
    double *numbers; // and after them their mean; NULL for a factor
    Levels levels;
    const char **labels;
} FrameColumn;

typedef struct {
    int rows;
    GPtrArray *columns;
    Dataset about; // only the measure, `simulated` and the part of a split
    Arena *arena;
} DataFrame;

DataFrame *frame_new(int rows, const Dataset *about);
void frame_free(DataFrame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DataFrame, frame_free)

// Adds a copy of the listed rows of a column, with only the levels that they have.
FrameColumn *frame_add(DataFrame *frame, const FrameColumn *column, const int *rows);
bool frames_equal(const DataFrame *a, const DataFrame *b);
// NULL if there is none.
FrameColumn *frame_column(const DataFrame *frame, const char *name, bool numeric);
FrameColumn *frame_role(const DataFrame *frame, ColumnRole role);

// The combinations of two factors that occur. An `a` without codes has a single level.
Levels levels_cross(Levels a, Levels b, int rows, Arena *arena);
// Whether each level of `inner` occurs with one level of `outer` only.
bool levels_within(Levels inner, Levels outer, int rows);
