// Finds the pairs of stills that nobody could tell apart, because no pixel differs.
#pragma once

#include "harness/study/study.h"

// Warns of each pair whose two pictures are identical in every condition, catch trials apart. It
// opens an OpenGL context only if the study has pairs.
bool identical_pairs_warn(const Study *study, GError **error);
