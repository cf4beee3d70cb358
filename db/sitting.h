// One participant's sitting: everything that a run writes. Each call is one synced transaction.
// After a failure nothing of it is stored, and the same call can be tried again.
#pragma once

#include "db/sitting_description.h"
#include "db/store.h"

// What sitting_begin would meet, without writing, so that nothing is stored before consent. It
// is an error if the ID is not usable, the person is excluded or being run by another process, or
// the person is new and no slot is free. `store` is NULL if there is no file yet.
bool sitting_preview(Store *store, const SittingDescription *description, PersonState *state,
                     GError **error);

typedef struct Sitting Sitting;

// Records the protocol; enrols a new person in the lowest free slot; marks an interrupted attempt
// as aborted; starts a session. No other process can run this person until sitting_end.
Sitting *sitting_begin(Store *store, const SittingDescription *description, GError **error);
// The slot and history that sitting_begin would find, for reading only. `store` is NULL if there is
// no file yet.
Sitting *sitting_foresee(Store *store, const SittingDescription *description, GError **error);
void sitting_end(Sitting *sitting);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sitting, sitting_end)

const char *sitting_participant(const Sitting *sitting);
int sitting_slot(const Sitting *sitting);

typedef struct {
    int step, correct;
    TrialStatus status;
    const char *staircase;
    double total_time_s;
} PastTrial;

// What earlier sessions stored, as it stood when this one began. Owned by the sitting.
typedef struct {
    int next_step;               // one past the last finished step; steps count from 0
    const PastTrial *trials;     // by attempt
    const AnswerRecord *answers; // by step
    int trial_count, answer_count;
} History;

const History *sitting_history(const Sitting *sitting);

bool sitting_start_trial(Sitting *sitting, const TrialRecord *trial, GError **error);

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

bool sitting_commit(Sitting *sitting, const Commit *commit, GError **error);
