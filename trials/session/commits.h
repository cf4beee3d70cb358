// Turns a reply into the rows to store, and moves the progress past it. The rows live in the arena.
#pragma once

#include "trials/session/progress.h"
#include "trials/session/trace.h"

// How a trial ended.
typedef struct {
    TrialStatus status; // aborted ends the session too
    const Reply *reply; // if answered
    double time;        // from the first screen that is not only watched to its reply
    double total_time;  // to the end
    const Trace *trace;
} Ending;

TrialRecord record_of_trial(Arena *arena, const Progress *progress, const Trial *trial);

// A step that stores nothing but its having been passed.
Commit commit_passing(Progress *progress);
Commit commit_answer(Arena *arena, Progress *progress, const Reply *reply, double seconds);
// `score` is NULL unless the trial was answered.
Commit commit_trial(Arena *arena, Progress *progress, Trial *trial, const Ending *ending,
                    const Score *score);
