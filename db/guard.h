// Inside db/ only: how writers of one database know of each other. They lock bytes of a file
// beside it, which the last one removes. The system drops the locks of a killed process.
#pragma once

#include "base/error.h"

enum {
    // How long to wait for another program before the experimenter is told.
    PATIENCE_MS = 1500
};

typedef struct Guard Guard;

// Joins the writers of the database at `path`, and returns holding the door: while one writer
// holds it, no other can come or go. `name` is for messages.
Guard *guard_enter(const char *path, const char *name, GError **error);
void guard_release_door(Guard *guard);
// Takes the door, and says whether this is the only writer.
bool guard_is_alone(Guard *guard);
void guard_leave(Guard *guard);

// Claims a participant until the descriptor is closed; -1 if they are taken.
int guard_claim(const char *path, const char *participant);
bool guard_is_claimed(const char *path, const char *participant);
