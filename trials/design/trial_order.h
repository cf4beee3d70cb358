// The order of the trials in one task set. docs/protocol.md, "Order", describes it.
#pragma once

#include "trials/design/step.h"

// Steps like `model`, each with its variant and repetition. `own` is the participant's stream.
GArray *trial_order(const Protocol *protocol, const GPtrArray *variants, Step model, int slot,
                    bool interleaved, Random *own);

// Trials make a run if they agree in this. NULL if `runs_of` names nothing. Free it.
char *run_label(const Protocol *protocol, const Section *section, const Variant *variant);
