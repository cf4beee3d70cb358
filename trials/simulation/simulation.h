// A simulated participant. What it does at a step follows from the protocol's seed, its slot and
// the step alone, so a pilot that is stopped and resumed gives the same answers.
#pragma once

#include "trials/session/session.h"
#include "trials/simulation/observer.h"

// Of the display that a simulated participant's small frames stand for.
enum {
    SIMULATED_DISPLAY_HEIGHT = 1024
};

typedef struct {
    Ending ending; // points into this
    Reply reply;
    Observer *observer;
} Simulated;

void simulated_clear(Simulated *simulated);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Simulated, simulated_clear)

void simulate_trial(const SessionEvent *event, const Eyes *eyes, Simulated *simulated);
// Replies to the session's current screen.
bool simulate_screen(Session *session, GError **error);
