// Whether a changed protocol still gives what a participant has done: each stored trial is set up
// anew, and must come out the same.
#pragma once

#include "db/admin/corrections.h"
#include "trials/protocol/protocol.h"

// Records the protocol as the study's design, as corrections_make does.
char *correction_apply(Store *store, const Protocol *protocol, const StudyRecord *study,
                       const char *reason, GError **error);
