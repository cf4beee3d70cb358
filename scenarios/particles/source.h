// Where the scenario's time steps come from, a file or a generator, and how they enter the world.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/particles/cloud.h"
#include "scenarios/scene/data_space.h"

typedef struct ParticleSource ParticleSource;

ParticleSource *particle_source_open(const Settings *settings, GError **error);
void particle_source_close(ParticleSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ParticleSource, particle_source_close)

int particle_source_step_count(const ParticleSource *source);
Cloud *particle_source_read(ParticleSource *source, int step, const WantedColumn *wanted,
                            GError **error);
// White particles. The first step that has any decides the place and scale of all, so that each
// comes out the same whichever others are read.
Particles *particle_source_place(ParticleSource *source, const Cloud *cloud, int step,
                                 GError **error);
// Once a step with particles has been placed.
DataSpace particle_source_space(const ParticleSource *source);
