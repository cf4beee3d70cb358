// Inside db/ only: how writers of one database know of each other. They lock bytes of a file
// beside it, which the last one removes. The system drops the locks of a killed process.
#pragma once

#include "base/error.h"

enum {
    // How long to wait for another program before the experimenter is told.
    PATIENCE_MS = 1500
};

typedef struct LockFile LockFile;

// Joins the writers of the database at `path`, and returns holding the gate, a mutex: while one
// writer holds it, no other can come or go. `name` is for messages.
LockFile *lock_file_enter(const char *path, const char *name, GError **error);
void lock_file_release_gate(LockFile *lock_file);
// Takes the gate, and says whether this is the only writer.
bool lock_file_is_alone(LockFile *lock_file);
void lock_file_leave(LockFile *lock_file);

// Claims a participant until the descriptor is closed; -1 if they are taken.
int lock_file_claim(const char *path, const char *participant);
bool lock_file_is_claimed(const char *path, const char *participant);
