// Which side a trial with two pictures shows the first of them on.
#pragma once

#include "trials/protocol/protocol.h"

// Each participant gets each side in half of a condition's trials, give or take one, in an order
// that cannot be foreseen. The next participant of the group gets every trial mirrored, and the one
// after that a new deal.
bool sides_on_right(const Protocol *protocol, const Section *section, const Variant *variant,
                    int repetition, int slot);
