// What the tidy tables hold.
#pragma once

#include <stdbool.h>

// Each starts with `participant`, and has `simulated` and a column for each factor that applies.
typedef enum {
    RESULTS_TRIALS,
    RESULTS_ANSWERS,
    RESULTS_PARTICIPANTS, // everyone, whatever the filter
    RESULTS_THRESHOLDS,
    RESULTS_PATHS,
    RESULTS_PLAN_LINES,
    RESULTS_CONSENTS, // everyone's, and without factors
} ResultsTable;

typedef enum {
    COLUMN_TEXT,
    COLUMN_WHOLE,
    COLUMN_REAL,
    COLUMN_SINGLE, // a real that was measured in single precision
} ColumnType;

typedef enum {
    COLUMN_ALWAYS,
    COLUMN_OF_ATTEMPTS, // tells attempts apart, so it changes when a run is interrupted
    COLUMN_OF_EXCLUDED, // says something only if excluded people are let in
} ColumnUse;

typedef struct {
    const char *name;
    const char *source; // an SQL expression; NULL for a factor
    ColumnType type;
    const char *unit; // or NULL
    const char *meaning;
    ColumnUse use;
    const char *heading; // in an export, where that is not the name
    bool of_list;        // a column of a trial list
} Column;

const char *column_heading(const Column *column);

// Whether a factor of this name would clash with a column of an exported table, in any letter case.
bool results_reserves_column(const char *name);
// The same among the columns that every table of trials has.
bool results_is_trial_column(const char *name);

// For results.c. In this SQL, `p` is the participant and `t` the trial, answer or threshold.
typedef struct {
    const Column *before, *after; // the factors' columns come between; each list ends with {0}
    const char *condition;        // gives the within factors; NULL if they do not apply
    bool has_factors;
    bool of_trials;    // so the filter's training and aborted apply
    const char *joins; // after `FROM participants p`
    const char *order; // within one participant
} TableDescription;

extern const TableDescription results_tables[]; // by ResultsTable
