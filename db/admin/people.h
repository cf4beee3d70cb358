// Managing the people in a database.
#pragma once

#include "db/file/store.h"

// Whether anyone has ever taken part. A kill just after the file was made leaves it without.
bool people_ever_enrolled(Store *store, bool *enrolled, GError **error);
bool people_has(Store *store, const char *participant, bool *found, GError **error);
bool people_is_running(const Store *store, const char *participant);

// A line for each slot that several people who are not excluded have; "" if there is none.
char *people_shared_slots(Store *store, GError **error);

// Leaves a person out of the results and frees their slot. A NULL reason takes that back.
bool people_exclude(Store *store, const char *participant, const char *reason, GError **error);

// Erases a person from the bytes of the file, which no other program may have open. If that was
// interrupted before, calling it again finishes the job.
bool people_withdraw(Store *store, const char *participant, GError **error);
