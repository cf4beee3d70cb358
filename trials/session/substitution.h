// A task may not suit every scene: one seed in many can hide no part, or give a route without
// turns. `check` tries only one scene of each kind, and a run must not be stuck at another.
#pragma once

#include "trials/protocol/protocol.h"

// As trial_new. If that fails, and the protocol does not name this seed itself, another scene
// takes its place. The substitute follows from the planned seed, so scenes stay counterbalanced.
Trial *trial_or_substitute(const Protocol *protocol, const Variant *variant,
                           const Settings *settings, GError **error);
