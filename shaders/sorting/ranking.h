// Sorting by a number, without allocating. (qsort allocates.)
#pragma once

typedef struct {
    float key;
    int id;
} Ranked;

// Ascending by key, then by id. Takes linear time on a list that is nearly in order. `scratch` has
// room for `count` items.
void ranking_sort(Ranked *items, Ranked *scratch, int count);
