// Inside db/ only: new and merged databases are built under another name and then renamed, so
// that a kill leaves the old state or the new one.
#pragma once

#include "base/embedded.h"
#include "db/handle.h"

// Removes a draft that a killed process left. `target` must hold the door.
void draft_remove(const Store *target);
// An empty database that will replace `target`'s file in one step. `target` must hold the door.
Store *draft_open(const Store *target, const EmbeddedFile *migrations);
// Closes the draft. If it or `target` has failed, the draft is dropped and `target` has the
// failure.
void draft_finish(Store *draft, Store *target);
