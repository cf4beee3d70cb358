// Depth order under a camera that is not rigid. The box round a long object that is bent takes in
// its neighbours, so such an object is compared with them slice by slice.
#pragma once

#include "shaders/sorting/item.h"
#include "shaders/technique.h"

typedef struct Slices Slices;

// The stage must have its geometry.
Slices *slices_new(const Stage *stage);
void slices_free(Slices *slices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Slices, slices_free)

typedef struct {
    bool overlap;      // on screen; if not, either may go first
    bool first_behind; // over most of the overlap
    // Bent rays can meet long objects in a cycle, or in either order. The other pairs give way.
    bool firm;
} Verdict;

// For two objects in the stage's planned frame. False if slices can tell no more than their boxes.
bool slices_compare(Slices *slices, const SortItem *first, const SortItem *second,
                    Verdict *verdict);
