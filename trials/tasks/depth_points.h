// The form of judge-depth that marks two points: on a surface, or on two particles.
#pragma once

#include "trials/tasks/task.h"

bool depth_points_set_up(Trial *trial, GError **error);
Reply depth_points_simulate(const Trial *trial, Observer *observer);
