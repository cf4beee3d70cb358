// One participant's session: a state machine that says what to show, takes replies and times, and
// stores each one before it moves on. The window, the simulated participant and the tests all drive
// it.
#pragma once

#include "trials/session/commits.h"
#include "trials/session/file_watch.h"

// What it points to must outlive the session.
typedef struct {
    const Protocol *protocol;
    const StudyRecord *study;
    const char *database;
    const char *participant; // NULL to make up an ID
    Station station;
    SessionRecord record;
    double matched_rate; // for `frame_rate: matched`; 0 without a display
    // Adds what only the window knows to each trial's settings. May be NULL.
    void (*fit)(Settings *settings, const void *data);
    const void *fit_data;
    FileWatch *watch; // may be NULL
} SessionDescription;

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

// Whether this person can be run, without writing anything.
bool session_preview(const SessionDescription *description, PersonState *state, GError **error);
// Where they stand, or would start, likewise.
Progress *session_foresee(const SessionDescription *description, GError **error);

// The matched rate that earlier sessions at this station had, or 0.
bool session_earlier_rate(const SessionDescription *description, double *rate, GError **error);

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
