// The other form of judge-depth: is the red part inside, or in front?
#pragma once

#include "trials/tasks/task.h"

bool inside_or_front_set_up(Trial *trial, GError **error);
Reply inside_or_front_simulate(const Trial *trial, Observer *observer);
