// Takes a session through one trial in the window, and sees that the answer is stored.
#pragma once

#include "harness/run/dialog.h"
#include "trials/session/session.h"

// Follows a call of the session that may have failed. False if the experimenter gives up.
bool run_retry(RunContext *context, Session *session, GError *cause, GError **error);
// The session's event must be a trial.
bool run_trial(RunContext *context, Session *session, GError **error);
