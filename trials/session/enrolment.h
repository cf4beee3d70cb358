// Who is to be run, and what a session asks of the database before it begins. None of it writes.
#pragma once

#include "trials/session/file_watch.h"
#include "trials/session/progress.h"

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

// Whether this person can be run, without writing anything.
bool session_preview(const SessionDescription *description, PersonState *state, GError **error);
// Where they stand, or would start, likewise.
Progress *session_foresee(const SessionDescription *description, GError **error);

// The matched rate that earlier sessions at this station had, or 0.
bool session_earlier_rate(const SessionDescription *description, double *rate, GError **error);

SessionRequest enrolment_request(const SessionDescription *description);
// Where the recorder's participant stands.
Progress *enrolment_progress(const SessionDescription *description,
                             const SessionRecorder *recorder);
// A new person must consent, and one who resumes must if the text has changed.
bool enrolment_needs_consent(const SessionDescription *description, bool resumed, bool *needs,
                             GError **error);
