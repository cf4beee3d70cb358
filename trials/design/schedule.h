// One participant's whole run as a list of steps. It follows from the protocol and the slot alone,
// so a step's number means the same after a restart.
#pragma once

#include "trials/protocol/protocol.h"

typedef enum {
    STEP_PAGE, // or a break
    STEP_QUESTION,
    STEP_INSTRUCTIONS,
    STEP_TRAINING,
    STEP_TRIAL,
} StepKind;

typedef struct {
    StepKind kind;
    // What it belongs to or follows; NO_VALUE for none. A trial's number assumes that no staircase
    // ends early.
    int condition, block, trial;

    const Part *part; // a page or a question
    int item;

    const Section *section;
    const Variant *variant;    // a trial's; for instructions and training, the first of `variants`
    const GPtrArray *variants; // all with this task in the set, which training goes through
    int seed, repetition;
    bool on_right; // a measured trial's balanced side
    int set_start; // the first instructions of its task set; NO_VALUE outside one
} Step;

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
