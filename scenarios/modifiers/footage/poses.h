// A table with the camera's pose for each frame.
#pragma once

#include "base/arena.h"
#include "base/csv/table.h"
#include "scenarios/modifiers/footage/calibration.h"

typedef struct {
    Pose pose;
    Location where;
    const char *file; // the picture that it is for, or NULL
    double frame;     // or NaN
} PoseRow;

// Adds a PoseRow for each row, of which there is at least one. The arena keeps their texts.
bool poses_read(Table *table, Arena *arena, GArray *rows, GError **error);
