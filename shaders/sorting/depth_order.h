// Finds in which order bent rays meet two slices, by going down to smaller ones until it is plain.
#pragma once

#include "shaders/sorting/clusters.h"

// Both are indexed by whether the first is behind.
typedef struct {
    double votes[2];  // about a pixel each
    PixelRect met[2]; // holds the pixels whose rays meet them in that order
} OrderVotes;

typedef struct DepthOrderTest DepthOrderTest;

DepthOrderTest *depth_order_test_new(const Clusters *clusters);
void depth_order_test_free(DepthOrderTest *order_test);

// Slices that come within `border` pixels of each other get a small vote. Answers are kept for the
// frame, and found again only if the pair is asked about the same way round.
OrderVotes depth_order_test(DepthOrderTest *order_test, SortItem first, SortItem second,
                            int border);

// For boxes in the world that are so close that their bent boxes meet. A plane may still lie
// between them, and the rays there tell which way they cross it. Unless NULL, `overlap` is cleared
// if no such ray meets both.
bool depth_order_in_world(const RenderContext *context, Bounds first, Bounds second, bool *overlap);
