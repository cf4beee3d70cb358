// A picture of each task in each condition, since the report cannot draw a stimulus.
#pragma once

#include "db/read/recordings.h"

enum {
    MOST_EXAMPLES = 48
};

// `condition` may be NO_VALUE. The first picture of a task and condition stays.
bool example_store(Store *store, int condition, const char *task, const char *prompt, GBytes *png,
                   GError **error);
// The AttemptKeys of a trial for each picture that is missing, of one participant or of anyone.
GArray *examples_missing(Store *store, const char *participant, Arena *memory, GError **error);
