// The model for a request: that of its formula, or else the fullest that the design supports.
#pragma once

#include "analysis/mixed/model.h"
#include "analysis/mixed/selection.h"

// The model's notes say how it was simplified. It borrows the frame.
MixedModel *mixed_fit_frame(const DataFrame *frame, const MixedRequest *request, GError **error);

// Reads and fits in one, for a query without `by`. What was left out goes to `notes`. An
// ERROR_INPUT says why there is no result: separation, no convergence, too few rows.
MixedModel *mixed_fit_query(const DataFile *input, const MixedRequest *request, GPtrArray *notes,
                            GError **error);
