// How a trial ended.
#pragma once

#include "trials/response/screen.h"
#include "trials/session/trace.h"

typedef struct {
    TrialStatus status; // aborted ends the session too
    const Reply *reply; // if answered
    double time;        // to the reply to the trial's first screen
    double total_time;  // to the end
    const Trace *trace;
} Ending;
