// Inside db/ only: no absolute path is stored, so that a study can move and names no local folder.
// A trial's settings are relative to its protocol, and the protocol's path to the database.
#pragma once

#include "db/file/sql.h"

// What is stored for a protocol's absolute path. NULL gives NULL.
char *stored_protocol_path(const Store *store, const char *path);
// The absolute path again. A database may have moved without its study, so the database's folder
// and the working one are tried too, and the one with most of the files wins. `stored` may be NULL.
char *stored_protocol_find(const Store *store, const char *stored, const FileRecord *files,
                           int file_count);
// Keeps the protocols of a person who was copied from `source` within reach.
void stored_paths_rebase(Store *copy, const Store *source, const char *participant);

// Format 1 stored absolute paths. The SQL function relative_paths(settings, all) makes them
// relative to the protocol: all of them, or only those that no longer exist.
void relative_paths_declare(Store *store);
