// Inside db/ only: who takes part, and in which slot. Failures are left in the store.
#pragma once

#include "db/file/sql.h"
#include "db/write/session_request.h"

typedef struct {
    char *participant;
    int slot;
    PersonState state;
} Enrolment;

// The slot that this person has or would get. The store has no connection if there is no file yet.
// `enrolment->participant` is set, for the caller to free, unless there is a failure.
void enrolment_find(Store *store, const SessionRequest *request, Enrolment *enrolment);
void enrolment_store(Store *store, const SessionRequest *request, const Enrolment *enrolment);

bool enrolment_exists(Store *store, const char *participant);
// Fails, with the IDs that there are, unless the person is in the file.
bool enrolment_require(Store *store, const char *participant);
void enrolment_fail_running(Store *store, const char *participant);
