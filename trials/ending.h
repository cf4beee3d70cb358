// How a trial ended.
#pragma once

#include "trials/screen.h"
#include "trials/trace.h"

typedef struct {
    TrialStatus status; // aborted ends the course too
    const Reply *reply; // if answered
    double time;        // to the answer, or to the map
    double total_time;  // to the end
    const Trace *trace;
} Ending;
