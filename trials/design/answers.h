// Deals the right answers of the built-in choice tasks, under `trial.answers: balanced`.
#pragma once

#include "trials/design/step.h"

// Sets `answer` in the Steps of a task set.
void answers_deal(const Protocol *protocol, GArray *trials, int slot);
// Gives a trial's settings its answer, if it was dealt one.
void answers_settle(const Step *step, Settings *settings);
