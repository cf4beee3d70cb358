// A copy of a database that can leave the lab.
#pragma once

#include "db/file/store.h"

typedef struct {
    bool consent, free_text; // whether to keep them
    const char *protocol;    // its path from the copy
    const char *design;      // with the paths as they are there
    // Changes the paths in a text likewise.
    char *(*relocate)(const char *text, void *data);
    void *data;
} ShareRequest;

// Writes a new file, in whose bytes nothing stays of what is left out. Tables that people have
// added are left out too. `store` was opened for reading, and is only fit to be closed afterwards.
bool share_copy(Store *store, const ShareRequest *request, const char *path, GError **error);
