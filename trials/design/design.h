// The protocol as the database records it.
#pragma once

#include "db/records.h"
#include "trials/protocol/protocol.h"

// The record lives in the protocol's arena. `scene_files` decide what trials show, so their
// contents are part of the design; `other_files`, like the protocol's own, are only recorded.
StudyRecord *design_record(const Protocol *protocol, const GPtrArray *scene_files,
                           const GPtrArray *other_files, GError **error);

// One line for each fact that decides what is measured. Wording and the number of participants are
// left out, as they may change during a study. Databases hold these lines and compare them, so the
// lines of an existing protocol must never change.
char *design_facts(const Protocol *protocol);
