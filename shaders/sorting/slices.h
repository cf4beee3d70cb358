// Depth order under a camera that is not rigid. The box round a long object that is bent takes in
// its neighbours, so such an object is compared with them slice by slice. And bent rays can meet
// two objects in either order, or several in a cycle: then one is split, and its slices are sorted
// and drawn on their own. An object's slices are the parts of bvh.h.
#pragma once

#include "shaders/sorting/bvh.h"
#include "shaders/sorting/item.h"
#include "shaders/technique.h"

typedef struct Slices Slices;

// The geometry must be loaded.
Slices *slices_new(const RenderContext *context);
void slices_free(Slices *slices);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Slices, slices_free)

// An item's triangles, if it is not a whole object.
BvhNode slices_part(const Slices *slices, const SortItem *item);

// The rest is for objects in the planned frame.

typedef struct {
    bool overlap;      // on screen; if not, either may go first
    bool first_behind; // over most of the overlap
    bool firm;         // no ray meets them in the other order
} DepthOrder;

// For items of different objects. False if slices can tell no more than the objects' boxes.
bool slices_compare(Slices *slices, const SortItem *first, const SortItem *second,
                    DepthOrder *verdict);
// Halves the sorted items whose order goes against what the comparisons since the last call found,
// as far as the list has room. If it gives true, they must be sorted again. Unless
// `solids_fade`, solid items are translucent only over revealed ones.
bool slices_split(Slices *slices, SortItem *items, int *count, bool solids_fade);

// Whether the objects are apart, and any ray may meet the first before the second.
bool slices_may_hide(Slices *slices, int first, int second);
