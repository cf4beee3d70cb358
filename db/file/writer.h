// Inside db/ only: connecting to a file in order to change it. Failures are left in the store.
#pragma once

#include "base/io/embedded.h"
#include "db/file/sql.h"

// Checks and migrates the file. `create` makes it if it is absent or has no bytes.
void writer_open(Store *store, bool create, const EmbeddedFile *migrations);
// Gives a writer the file to itself until it closes, or fails with the remedy.
void writer_take_over(Store *store);
// Readies a store from store_new to be replaced by a temporary file, and connects it if its
// file exists.
void writer_prepare_replacing(Store *store);
// Before store_free: the last writer folds the log into the file.
void writer_close(Store *store);

// New and merged databases are built under another name and then renamed, so that a kill leaves
// the old state or the new one. `target` must hold the gate.
Store *temporary_open(const Store *target, const EmbeddedFile *migrations);
// Closes the temporary file. If it or `target` has failed, it is dropped and `target` has the
// failure.
void temporary_finish(Store *temporary, Store *target);
