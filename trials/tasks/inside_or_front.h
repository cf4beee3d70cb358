// The other form of judge-depth: is the red part inside, or in front?
#pragma once

#include "trials/task.h"

bool inside_or_front_pose(Problem *problem, GError **error);
Reply inside_or_front_simulate(const Problem *problem, Observer *observer);
