// Compares the panes of a pair in a rendered frame, from its pixels alone.
#pragma once

#include "base/io/image.h"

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
