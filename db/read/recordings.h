// Stored trials, read back for replay.
#pragma once

#include "db/file/store.h"

// Names one attempt.
typedef struct {
    char *participant;
    int attempt;
} AttemptKey;

typedef struct {
    TrialRecord trial;
    ResultRecord result;            // with its frames and inputs
    const char *protocol, *strings; // that its session used
    const FileRecord *files;
    int file_count;
    Arena *memory;
} Recording;

// The attempt that completed a measured trial. The error says which people or trials there are.
bool recording_find(Store *store, const char *participant, int trial, int *attempt, GError **error);
Recording *recording_read(Store *store, const char *participant, int attempt, GError **error);
void recording_free(Recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Recording, recording_free)

// AttemptKeys of the attempts with frames whose first_visible_s has yet to be worked out, for one
// participant or, with NULL, for all. The array frees its IDs.
GArray *recordings_unmeasured(Store *store, const char *participant, GError **error);
// NaN if no target ever showed.
bool recording_set_first_visible(Store *store, const AttemptKey *key, double seconds,
                                 GError **error);
