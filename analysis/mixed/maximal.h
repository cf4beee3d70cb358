// The model for a request: that of its formula, or else the fullest that the design supports.
#pragma once

#include "analysis/mixed/model.h"
#include "analysis/mixed/selection.h"

// The model's notes say how it was simplified. It borrows the frame. An ERROR_INPUT says why there
// is no result: separation, no convergence, too few rows.
MixedModel *mixed_fit_frame(const DataFrame *frame, const MixedRequest *request, GError **error);

// How a request without a formula models its measure.
typedef struct {
    bool binomial, log;
} ResponseScale;

ResponseScale mixed_choose_scale(const DataFrame *frame, const MixedRequest *request);
