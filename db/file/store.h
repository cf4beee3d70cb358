// A study's database file. A newer, foreign or damaged file is refused untouched.
#pragma once

#include "base/error.h"
#include "base/io/embedded.h"
#include "db/records.h"

typedef enum {
    STORE_READ,   // never changes the file, and never blocks a run
    STORE_WRITE,  // the file must exist
    STORE_CREATE, // makes the file if it is absent or has no bytes
} StoreAccess;

typedef struct Store Store;

// A full disk and a locked or read-only file are system errors, worth a retry. Close a process's
// STORE_READ store before it opens the same file to write.
Store *store_open(const char *path, StoreAccess access, GError **error);
// The same for any list of migrations, so that migrating can be tested.
Store *store_open_format(const char *path, StoreAccess access, const EmbeddedFile *migrations,
                         GError **error);
// The last writer to close leaves one file, which can be copied.
void store_close(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_close)

// Whether the file starts as an SQLite database does.
bool store_is_database(const char *path);

// Refuses a changed design, with the difference, and a mix of real and simulated people, once
// anyone has taken part. Writes nothing.
bool store_check_study(Store *store, const StudyRecord *study, GError **error);
