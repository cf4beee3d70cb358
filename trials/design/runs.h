// Whether a limit on runs can be kept.
#pragma once

#include "trials/protocol/protocol.h"

// Refuses a `longest_run` that some participant's trials cannot keep to.
bool runs_check(const Protocol *protocol, const Section *section, GError **error);
