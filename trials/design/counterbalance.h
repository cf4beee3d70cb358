// Who gets which conditions, in which order, on which scenes. Slots count from 1 and take turns
// between the groups, so that each group works through a square of its own.
#pragma once

#include "trials/protocol/protocol.h"

// How many conditions one participant gets.
int within_condition_count(const Protocol *protocol);
// The number of slots after which groups, orders and scenes are all balanced.
bool counterbalance_square(const Protocol *protocol, int *square, GError **error);
// NULL if that many participants fill whole squares.
char *counterbalance_warning(const Protocol *protocol, int participants);

typedef struct {
    int *conditions; // in order; free with g_free
    int count;
    int block_size; // 1, or how many in a row are interleaved
} Sequence;

Sequence counterbalance_sequence(const Protocol *protocol, int slot);

typedef enum {
    SCENE_MEASURED,
    SCENE_PRACTICE,
    SCENE_REPLACEMENT, // for an interrupted trial
    SCENE_SUBSTITUTE,  // for one in which the task cannot be posed
} ScenePurpose;

enum {
    SCENE_NUMBERS = 1 << 29
};

// Different purposes and numbers, which are below SCENE_NUMBERS, never give the same seed.
int scene_seed(const Protocol *protocol, ScenePurpose purpose, int number);

// Whether one participant gets both. They may be NO_VALUE.
bool counterbalance_same_group(const Protocol *protocol, int condition, int other);

// A set of scenes or rows under one task, as one group meets it.
typedef struct {
    uint64_t key; // alike for all who do
    int count;    // how many did before this slot
} Showing;

// `variant` is the first of a task set.
Showing counterbalance_showing(const Protocol *protocol, const Section *section,
                               const Variant *variant, int slot, bool interleaved);

// False for a counterbalanced row that this slot meets in another condition.
bool counterbalance_meets(const Protocol *protocol, const Variant *variant, int slot);
int counterbalance_seed(const Protocol *protocol, const Section *section, const Variant *variant,
                        int repetition, int slot);
// Whether the first of two pictures is on the right. Each participant gets each side in half of a
// condition's trials, give or take one, in an order that cannot be foreseen. The next participant
// of the group gets every trial mirrored, and the one after that a new deal.
bool counterbalance_side(const Protocol *protocol, const Section *section, const Variant *variant,
                         int repetition, int slot);
