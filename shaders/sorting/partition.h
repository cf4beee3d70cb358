// Splitting a list at a rank, which takes linear time where sorting does not.
#pragma once

#include "shaders/sorting/ranking.h"

#include <cglm/struct.h>

// Reorders the items so that none before `rank` has a greater key than any from there on.
void partition_at(Ranked *items, int count, int rank);
// The same by where points[id] lies along the longest side of the box around them. It sets the
// keys.
void partition_across(const vec4s *points, Ranked *items, int count, int rank);
