// Reads the time steps of one particle file, in order.
#pragma once

#include "scenarios/particles/format.h"

#define PARTICLE_FILE_NAMES                                                                        \
    "particles (.pdb, .cif, .gro, .xyz, .extxyz, .lammpstrj, .dump, .vtk, .vtp, .vtu, .ply, .csv)"

// NULL if it is no particle file.
const ParticleFormat *particle_format_of(const char *path);
// The number of a biological assembly, as in 4hhb.pdb2; otherwise 0.
int pdb_assembly_number(const char *path);

ParticleReader *particle_reader_open(const ParticleFormat *format, const char *path, GBytes *bytes,
                                     GError **error);
void particle_reader_close(ParticleReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ParticleReader, particle_reader_close)

// As the format's `read`.
bool particle_reader_next(ParticleReader *reader, Cloud *cloud, GError **error);
