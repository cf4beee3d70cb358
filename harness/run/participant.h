// Takes one participant through the session, in the window.
#pragma once

#include "harness/window/window.h"
#include "trials/session/session.h"

typedef struct {
    SessionDescription session; // the run fills in what it knows of the display
    bool verbose;
    bool finished;
    char *participant; // their ID, if they were enrolled; free it
} ParticipantRun;

// The work for window_run, whose data is a ParticipantRun.
bool participant_run(Window *window, void *data, GError **error);
