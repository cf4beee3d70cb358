// A few of the trials that a study will really show, to try ahead of a run.
#pragma once

#include "trials/session/upcoming.h"

// The filter that wants every trial.
bool samples_all(const Settings *settings);

// One UpcomingTrial for each task and set of settings that the first slots may come to. Scenes
// count as different only where the protocol names their seeds.
GArray *samples_of_study(const Protocol *protocol, UpcomingFilter wanted);
// The same for one participant, from where they stand.
GArray *samples_of_run(const Progress *progress, UpcomingFilter wanted);

// Up to `most` (at least 2) of the samples of each task and condition, spread over the rows of a
// list or from the lowest to the highest level of a staircase. They point into `samples`.
GPtrArray *samples_spread(const GArray *samples, guint most);
