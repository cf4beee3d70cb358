// How fast this machine draws each condition. A slower technique also moves more jerkily, which
// would be confounded with what it shows.
#pragma once

#include "harness/commands/options.h"
#include "harness/study/study.h"

typedef struct {
    const Task *task;
    double seconds;    // a frame takes
    double frame_rate; // the setting; 0 for none
} FrameCost;

// A warning if the conditions of one task would run at rates that clearly differ, else NULL.
char *frame_cost_warning(const FrameCost *costs, int count);

// Prints a table, and adds the warning to the protocol's.
bool frame_cost_report(const Study *study, Size size, GError **error);
