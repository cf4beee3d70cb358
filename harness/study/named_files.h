// The files that a protocol's settings name, but that no scene is made of: baked light, and those
// whose setting is overridden or has no effect. A copy of the study cannot be opened without them.
#pragma once

#include "trials/protocol/protocol.h"

// Adds their paths to `found`, in the protocol's arena, but for those among the `known`. The
// folders that settings name go into `folders`.
void named_files_add(const Protocol *protocol, const GPtrArray *known, GPtrArray *found,
                     GPtrArray *folders);
