// Splitting a list at a rank, which takes linear time where sorting does not.
#pragma once

#include "shaders/ranking.h"

// Reorders the items so that none before `rank` has a greater key than any from there on.
void partition_at(Ranked *items, int count, int rank);
