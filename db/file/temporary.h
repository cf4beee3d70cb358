// Inside db/ only: new and merged databases are built under another name and then renamed, so
// that a kill leaves the old state or the new one.
#pragma once

#include "base/io/embedded.h"
#include "db/file/handle.h"

// Removes a temporary file that a killed process left. `target` must hold the gate.
void temporary_remove(const Store *target);
// An empty database that will replace `target`'s file in one step. `target` must hold the gate.
Store *temporary_open(const Store *target, const EmbeddedFile *migrations);
// Closes the temporary file. If it or `target` has failed, it is dropped and `target` has the
// failure.
void temporary_finish(Store *temporary, Store *target);
