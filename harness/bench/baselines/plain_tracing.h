// A plain path tracer, one Embree ray at a time and with independent samples. It estimates the
// same light as tracing.h and shares no code with it, so it is the reference and the baseline.
#pragma once

#include "shaders/media/particles/textures/tracing.h"

// The linear light of every `stride`th particle's texels, with NaN for those that are buried.
float *trace_plainly(const Particles *particles, const Tracing *tracing, int stride, uint64_t seed,
                     GError **error);
