// Where a participant stands in their schedule, and all that later steps depend on. It can be
// rebuilt from what the database holds, which is how a run resumes.
#pragma once

#include "db/write/recorder.h"
#include "trials/design/schedule.h"
#include "trials/session/training.h"

typedef struct {
    const Protocol *protocol;
    Schedule *schedule; // whose arena holds all this
    int slot;
    int step;                          // the schedule's count once the run is over
    int trials_done;                   // measured ones
    int practice_scenes, replacements; // used up so far
    bool interrupted;                  // this step's own scene has been seen
    Training training;
    const char **answers; // for each step
    int *practised;       // for each step, the practice trials that were finished in it
    Track *tracks;        // for each variant of the design
} Progress;

// Someone without memory may repeat an interrupted scene.
Progress *progress_new(const Protocol *protocol, int slot, const History *history, bool remembers);
void progress_free(Progress *progress);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Progress, progress_free)

// NULL once the run is over.
const Step *progress_step(const Progress *progress);
// Moves past this step and any that do not apply.
void progress_advance(Progress *progress);

// For a step of training or a trial: the next trial's variant, and its settings with the scene's
// seed and the staircase's value.
const Variant *progress_variant(const Progress *progress);
Settings *progress_settings(const Progress *progress);
// NULL unless the variant has a staircase.
Track *progress_track(const Progress *progress, const Variant *variant);
// `shown` is what the scene made of the staircase's value, or NaN.
void progress_record_trial(Progress *progress, const Step *step, bool right, double seconds,
                           double shown);

// The same for a stored attempt.
void progress_recall(Progress *progress, const PastTrial *trial, bool remembers);

// As trial_new. But one seed in many can hide no part, or give a route without turns, and `check`
// tries only one scene of each kind. So unless the protocol names this seed itself, another scene
// takes its place. The substitute follows from the planned seed, so scenes stay counterbalanced.
// With `trial.approximation: replace`, so it is with a scene that misses a value that was asked
// for; if all miss it, the closest stands.
Trial *trial_or_substitute(const Protocol *protocol, const Variant *variant,
                           const Settings *settings, GError **error);
