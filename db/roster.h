// Inside db/ only: who takes part, and in which slot. Failures are left in the store.
#pragma once

#include "db/sitting_description.h"
#include "db/sql.h"

typedef struct {
    char *participant;
    int slot;
    PersonState state;
} Seat;

// Where this person sits or would sit. The store has no connection if there is no file yet.
// `seat->participant` is set, for the caller to free, unless there is a failure.
void roster_find_seat(Store *store, const SittingDescription *description, Seat *seat);
void roster_enrol(Store *store, const SittingDescription *description, const Seat *seat);

bool roster_has(Store *store, const char *participant);
// Fails, with the IDs that there are, unless the person is in the file.
bool roster_require(Store *store, const char *participant);
void roster_fail_running(Store *store, const char *participant);
