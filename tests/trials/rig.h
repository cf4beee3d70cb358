// Protocols from text, and a participant who is led through the session by hand.
#pragma once

#include "harness/study/study.h"
#include "tests/support/support.h"
#include "trials/session/session.h"

#define SMALL "settings: {abstract.objects: 12}\n"

Study *study_of(const char *text);
// The message with which a protocol, saved as study.yaml, is refused. Never freed.
const char *refusal_of(const char *text);

typedef struct {
    Study *study;
    const char *database;
    Session *session;
} Rig;

// Participant "P" sits down. The database is named after the running test.
Rig rig_start(const char *text);
// They leave without warning, and come back.
void rig_restart(Rig *rig);
void rig_clear(Rig *rig);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_clear)

const SessionEvent *rig_event(const Rig *rig);
void rig_reply(Rig *rig, Reply reply);
// Presses the first button of each page until something else shows.
const SessionEvent *rig_skip_pages(Rig *rig);
// Skips pages, and ends a counting trial after two seconds with the truth plus `miscount`.
void rig_end_trial(Rig *rig, TrialStatus status, int miscount);
