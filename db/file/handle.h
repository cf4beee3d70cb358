// Inside db/ only: what a Store holds, however it is opened.
#pragma once

#include "db/file/lock_file.h"

#include <sqlite3.h>

enum {
    LOG_HEADER_SIZE = 32 // a log of no more bytes holds nothing
};

typedef struct Store {
    sqlite3 *connection;
    const char *name; // as the user gave it, for messages
    char *path;       // absolute, without links
    GError *failure;
    sqlite3 *pin;        // a reader's hold on the file; see snapshot.c
    LockFile *lock_file; // a writer's
    bool may_checkpoint; // no reader depends on the main file staying as it is
    bool simulated;      // so not worth a checkpoint after every commit
} Store;

// A store with no connection yet. Fails if the file's folder is absent.
Store *handle_new(const char *path, GError **error);
void handle_disconnect(Store *store);
void handle_free(Store *store);

// The size of the file with this suffix, or -1 if there is none.
gint64 handle_file_size(const Store *store, const char *suffix);
