// Whether scenes can give the values that a protocol asks of them: see trials/tasks/shown.h.
#pragma once

#include "trials/protocol/protocol.h"

// Tries several scenes of a variant whose trials approximate a setting, at values all along its
// staircase if it has one. With `trial.approximation: replace`, a value that too few scenes give is
// an error. Otherwise any miss adds to the protocol's warnings.
bool attainable_check(const Protocol *protocol, const Variant *variant, GError **error);
