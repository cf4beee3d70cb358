// One participant's session: a state machine that says what to show, takes replies and times, and
// stores each one before it moves on. The window, the simulated participant and the tests all drive
// it.
#pragma once

#include "trials/session/commits.h"
#include "trials/session/enrolment.h"

typedef enum {
    SESSION_EVENT_SCREEN, // answer with session_reply
    SESSION_EVENT_TRIAL,  // answer with session_end_trial
    SESSION_EVENT_DONE,
} SessionEventKind;

// Valid until it is answered.
typedef struct {
    SessionEventKind kind;
    Screen screen;            // for a trial, a copy of the trial's own
    const Item *item;         // for a question
    int onward_button;        // the one that moves the run on
    const Settings *settings; // of the condition that it belongs to; or NULL
    bool last;                // nothing would be lost by closing now

    Trial *trial;
    const Track *track;                    // of its staircase, or NULL
    double fixation, exposure, time_limit; // seconds; the last two may be INFINITY
    double frame_rate;                     // 0 for the display's

    uint64_t person, occasion; // seeds for a simulated participant
} SessionEvent;

typedef struct Session Session;

// Writes nothing until consent is given, if the protocol asks for it.
Session *session_new(const SessionDescription *description, GError **error);
void session_free(Session *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Session, session_free)

const SessionEvent *session_event(const Session *session);

// If one of these fails, the session keeps the answer and waits: call session_retry until that
// succeeds, and keep the ending's trace until then.
bool session_reply(Session *session, const Reply *reply, double seconds, GError **error);
bool session_end_trial(Session *session, const Ending *ending, GError **error);
bool session_retry(Session *session, GError **error);
// For a trial that cannot be loaded. If another scene may do, session_retry goes on with that.
bool session_try_other_scene(Session *session, const GError *cause);
bool session_has_unsaved_answer(const Session *session);

// These two are NULL until the person is enrolled.
const Progress *session_progress(const Session *session);
const char *session_participant(const Session *session);
bool session_finished(const Session *session);
double session_fraction_done(const Session *session);
