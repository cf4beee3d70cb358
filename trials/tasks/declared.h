// The task that a protocol declares: its question, over any scene.
#pragma once

#include "trials/tasks/task.h"

// What every declared task starts as.
extern const Task declared_task;
