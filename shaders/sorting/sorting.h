// Puts objects in the order in which they are blended: back to front. Needs no OpenGL.
#pragma once

#include "shaders/culling/view.h"
#include "shaders/sorting/slices.h"

extern const Setting sorting_settings[];

typedef enum {
    SORTING_BOXES,
    SORTING_CENTRE,
    SORTING_NONE,
} SortingMethod;

typedef struct Sorter Sorter;

// `slices` must outlive it, and is NULL under a rigid camera.
Sorter *sorter_new(const Scene *scene, SortingMethod method, Slices *slices);
void sorter_free(Sorter *sorter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sorter, sorter_free)

// Reorders items that are in view, each object at most once. None is ever dropped.
void sorter_sort(Sorter *sorter, const View *view, SortItem *items, int count);
// After sorting under a bending camera, and perhaps dropping some items: splits those that no order
// of whole objects is right for; see slices_split. Gives their new number, for which the list needs
// most_items.
int sorter_untangle(Sorter *sorter, const View *view, SortItem *items, int count, bool solids_fade);
