// Who agreed to which words.
#pragma once

#include "db/file/store.h"
#include "db/write/session_request.h"

// Whether the request's words are those that its participant last agreed to.
bool consent_stands(Store *store, const SessionRequest *request, bool *stands, GError **error);
// Inside a transaction: adds a record, unless the last one has these words.
void consent_store(Store *store, const SessionRequest *request, const char *participant,
                   int session);
