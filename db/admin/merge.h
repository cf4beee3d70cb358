// Joining the databases of several stations.
#pragma once

#include "base/error.h"

typedef struct {
    const char *const *inputs; // ends with NULL
    // If it exists it is an input too, so that nothing in it is lost, withdrawals least of all.
    const char *output;
    bool rename; // different people with one ID get a suffix each
    bool longer; // of copies of one run that went different ways, the longer is kept
    char *(*further_facts)(const char *protocol_text); // as in corrections.h; may be NULL
} MergeRequest;

typedef struct {
    int people, withdrawals;
    char *notes; // a line for everything that was decided or deserves a look
} MergeOutcome;

// Writes the output whole or not at all; the order of the inputs does not matter. Conflicts that
// the request does not settle give one input error that names them all.
bool merge_databases(const MergeRequest *request, MergeOutcome *outcome, GError **error);
