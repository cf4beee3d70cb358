// How fast this machine draws each condition. A slower technique also moves more jerkily, which
// would be confounded with what it shows.
#pragma once

#include "harness/run/viewing.h"
#include "harness/study/study.h"

typedef struct {
    const Task *task;
    double seconds;    // that a frame usually takes
    double frame_rate; // the setting; 0 for none
    bool matched;      // in place of that
    double slow;       // seconds that nine frames in ten stay within
} FrameCost;

// A warning if the conditions of one task would run at rates that clearly differ, else NULL.
char *frame_cost_warning(const FrameCost *costs, int count, Refresh refresh);

// Prints a table, and adds the warning to the protocol's.
bool frame_cost_report(const Study *study, Size size, GError **error);

// Whether any trial has `frame_rate: matched`.
bool frame_rate_is_matched(const Protocol *protocol);
// Draws those trials unseen in the window, and gives the rate that they all hold.
bool frame_rate_match(const Protocol *protocol, Window *window, const Viewing *viewing,
                      Refresh refresh, double *rate, GError **error);
