// One participant's whole run as a list of steps. It follows from the protocol and the slot alone,
// so a step's number means the same after a restart.
#pragma once

#include "trials/design/step.h"

typedef struct {
    Arena *arena;
    const Step *steps;
    int count, trial_count, block_count;
    int first_condition;
} Schedule;

Schedule *schedule_new(const Protocol *protocol, int slot);
void schedule_free(Schedule *schedule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Schedule, schedule_free)

// A rough length in seconds, from typical reading and answering times.
double schedule_seconds(const Schedule *schedule);
