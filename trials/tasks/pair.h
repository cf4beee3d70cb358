// What the tasks with two stills share: two lattices that differ only inside, side by side.
#pragma once

#include "trials/tasks/task.h"

extern const Setting pair_settings[];
extern const PaneComparison pair_comparison;

// Settles what the settings leave to the seed, so that a trial's record says what it showed. A
// random second lattice is the same as the first with the chance `same`.
void pair_adjust(Settings *settings, double same);

// Whether both are one lattice, once adjusted.
bool pair_is_alike(const Settings *settings);

// Gives the scene its panes, from left to right. With `reference`, one between the stills shows
// the first lattice, and the participant can turn it.
bool pair_set_up(Trial *trial, bool reference, GError **error);

// Asks for one of two options, which the task's strings of the same names label.
void pair_ask(Trial *trial, const char *const *options, const char *keys, int right);

// Differences are in lightness from 0 to 1, as the root mean square over a pane.
typedef struct {
    double difference; // between the outer panes; 0 if and only if they are identical
    double lighter;    // how much lighter the left one is than the right one, on average
    // How far the middle pane resembles the left one and not the right one: `difference` if it is
    // the left one, and the negative of that if it is the right one.
    double likeness;
} PairComparison;

// The frame holds two or three panes of one size in a row.
PairComparison pair_compare(const Image *frame, int pane_count);

// The difference that a simulated participant's own noise amounts to.
#define PAIR_NOISE 0.004
