// A plain path tracer, one Embree ray at a time and with independent samples. It estimates the
// same light as tracing.h and shares no code with it, so it is the reference and the baseline.
#pragma once

#include "shaders/media/particles/textures/tracing.h"

typedef struct PlainTracer PlainTracer;

// Prepares to trace a sample of the particles among all of them: one from each `stride` in a row,
// at random but always the same. The particles must outlive it.
PlainTracer *plain_tracer_new(const Particles *particles, int stride, GError **error);
void plain_tracer_free(PlainTracer *tracer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlainTracer, plain_tracer_free)

int plain_tracer_count(const PlainTracer *tracer);
int plain_tracer_particle(const PlainTracer *tracer, int place); // in the sample
// The linear light of the texels of every `step`th of the sample, with NaN for buried ones.
float *plain_tracer_run(const PlainTracer *tracer, const Tracing *tracing, int step, uint64_t seed);
