// One participant's session: everything that a run writes. Each call is one synced transaction.
// After a failure nothing of it is stored, and the same call can be tried again.
#pragma once

#include "db/file/store.h"
#include "db/write/session_request.h"

// What recorder_begin would meet, without writing, so that nothing is stored before consent. It
// is an error if the ID is not usable, the person is excluded or being run by another process, or
// the person is new and no slot is free. `store` is NULL if there is no file yet.
bool recorder_preview(Store *store, const SessionRequest *request, PersonState *state,
                      GError **error);

// What `frame_rate: matched` came to in earlier sessions at this station, or 0.
bool recorder_matched_rate(Store *store, const SessionRecord *session, double *rate,
                           GError **error);

typedef struct SessionRecorder SessionRecorder;

// Records the protocol; enrols a new person in the lowest free slot; marks an interrupted attempt
// as aborted; starts a session. No other process can run this person until recorder_end.
SessionRecorder *recorder_begin(Store *store, const SessionRequest *request, GError **error);
// The slot and history that recorder_begin would find, for reading only. `store` is NULL if there
// is no file yet.
SessionRecorder *recorder_dry_run(Store *store, const SessionRequest *request, GError **error);
void recorder_end(SessionRecorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SessionRecorder, recorder_end)

const char *recorder_participant(const SessionRecorder *recorder);
int recorder_slot(const SessionRecorder *recorder);

typedef struct {
    int step, correct;
    TrialStatus status;
    const char *staircase;
    double total_time_s;
    double shown; // for the staircase's value, if the scene could only approximate that
} PastTrial;

// What earlier sessions stored, as it stood when this one began. Owned by the session.
typedef struct {
    int next_step;               // one past the last finished step; steps count from 0
    const PastTrial *trials;     // by attempt
    const AnswerRecord *answers; // by step
    int trial_count, answer_count;
} History;

const History *recorder_history(const SessionRecorder *recorder);

bool recorder_start_trial(SessionRecorder *recorder, const TrialRecord *trial, GError **error);

// Takes back the trial last started, which was never shown.
bool recorder_retract_trial(SessionRecorder *recorder, GError **error);

// What one reply changes. Any part may be absent.
typedef struct {
    const ResultRecord *result; // of the trial last started
    const AnswerRecord *answers;
    const ThresholdRecord *thresholds;
    int answer_count, threshold_count;
    const char *flag;  // an attention check that was failed; added to any earlier ones
    int finished_step; // or NO_VALUE
    bool finished_run;
} Commit;

bool recorder_commit(SessionRecorder *recorder, const Commit *commit, GError **error);
