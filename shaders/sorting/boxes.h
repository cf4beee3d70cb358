// Sorting by oriented boxes: find the pairs that overlap on screen, decide which of each is in
// front, and put the resulting graph in topological order.
#pragma once

#include "shaders/culling/view.h"
#include "shaders/sorting/slices.h"

typedef struct BoxSorter BoxSorter;

BoxSorter *box_sorter_new(const Scene *scene, Slices *slices);
void box_sorter_free(BoxSorter *sorter);
// `items` are in order of their centres, which settles whatever the boxes leave open.
void box_sorter_sort(BoxSorter *sorter, const View *view, const SortItem *items, SortItem *sorted,
                     int count);
