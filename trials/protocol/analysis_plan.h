// The protocol's `analysis`: what it predicts, and how that will be tested.
#pragma once

#include "db/records.h"
#include "trials/protocol/protocol.h"

extern const Shape analysis_shape, hypothesis_shape;

// Checks it against the study's factors and measures, and sets study->analysis_plan.
bool analysis_plan_read(const Protocol *protocol, StudyRecord *study, GError **error);
