// The time steps of a particle file, or of a folder of such files, in any order.
#pragma once

#include "scenarios/particles/reader.h"

typedef struct Trajectory Trajectory;

// The file itself, or a folder's particle files with numbers in their names in rising order.
GPtrArray *trajectory_files(const char *path);

// Counts the steps, which finds most files that are cut short.
Trajectory *trajectory_open(const char *path, GError **error);
void trajectory_close(Trajectory *trajectory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trajectory, trajectory_close)

const ParticleFormat *trajectory_format(const Trajectory *trajectory);
int trajectory_step_count(const Trajectory *trajectory);
// Fastest in rising order, since a file is read from its start.
Cloud *trajectory_read(Trajectory *trajectory, int step, const WantedColumn *wanted,
                       GError **error);
// Takes over the three names of the columns that hold the positions.
void trajectory_name_positions(Trajectory *trajectory, char **names);
