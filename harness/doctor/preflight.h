// What `run` tries on its own window before it enrols anyone.
#pragma once

#include "harness/run/viewing.h"
#include "trials/session/progress.h"

// Draws each condition unseen, at both ends of its list or staircase. With `compare`, also holds
// the techniques that they use against their references.
bool preflight_run(Window *window, const Protocol *protocol, const Progress *progress,
                   const Viewing *viewing, bool compare, GError **error);
