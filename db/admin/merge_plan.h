// Inside db/ only: which copy of each person a merge keeps.
#pragma once

#include "db/file/sql.h"

typedef struct {
    Store *source;
    const char *token, *id;
    int slot;
    const char *exclusion, *exclusion_changed_at;
    const char *length;    // sorts by how far the run got
    const char *merged_id; // of a chosen copy
} PersonCopy;

typedef struct {
    GArray *chosen; // of PersonCopy, by token
    GString *conflicts, *notes;
    Arena *memory;
    bool rename, keep_longer; // the conflicts that are to be settled; see MergeRequest
    const Store *output;      // which is rewritten, and may be a source too
} MergePlan;

// Fills in `chosen`, and adds to the conflicts and notes. A failure to read is left in that source.
void merge_plan(MergePlan *plan, GPtrArray *sources);
