// One entry of a schedule.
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
    int answer;    // likewise, which of its task's right answers, from 1; or 0
    int pane_rank; // likewise, for the order of its panes
    int set_start; // the first instructions of its task set; NO_VALUE outside one
} Step;

// For a step of training.
static inline bool step_has_practice_list(const Step *step) {
    return ((const Variant *)step->variants->pdata[0])->practice;
}
