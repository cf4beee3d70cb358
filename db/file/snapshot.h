// Inside db/ only: reading a file without changing it. Failures are left in the store.
#pragma once

#include "db/file/sql.h"

// Whether a regular file starts as an SQLite database does.
bool snapshot_has_header(const char *path);

// Connects to the file as it is now, without changing it or making any other.
void snapshot_open(Store *store);
// Moves a snapshot into a temporary database, where it can be migrated.
void snapshot_detach(Store *store);
