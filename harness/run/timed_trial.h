// One trial in the window, from the fixation cross to the answer, on the clock.
#pragma once

#include "harness/run/dialog.h"
#include "harness/run/presentation.h"
#include "trials/session/session.h"

typedef struct {
    Ending ending; // points into this
    Reply reply;
    Trace *trace;
} TimedTrial;

void timed_trial_clear(TimedTrial *trial);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TimedTrial, timed_trial_clear)

void timed_trial_run(RunContext *context, const SessionEvent *event, Presentation *presentation,
                     TimedTrial *trial);
