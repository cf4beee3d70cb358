// What the tests of particles share.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/particles/particles.h"
#include "tests/support/support.h"

#include <string.h>

// From "name=value" words. They last until the program ends.
Settings *settings_of(const char *words);
Scene *scene_of(const char *format, ...) G_GNUC_PRINTF(1, 2);
// The message with which these settings are refused.
char *refusal_of(const char *format, ...) G_GNUC_PRINTF(1, 2);

// One of the small files that also seed the fuzzer.
const char *sample(const char *name);

static inline const Particles *shown(const Scene *scene) {
    const ParticleSeries *series = scene_particles(scene);
    return series->shown[series->current];
}
