// One trial in the window, from the fixation cross to the answer, on the clock.
#pragma once

#include "harness/run/dialog.h"
#include "harness/run/presentation.h"
#include "trials/session/session.h"

// The ending points to the presentation's answer, and to a trace that the caller frees.
Ending timed_trial_run(RunContext *context, const SessionEvent *event, Presentation *presentation,
                       Trace **trace);
