// Puts objects in the order in which they are blended: back to front. Needs no OpenGL.
#pragma once

#include "shaders/camera/slices.h"
#include "shaders/view.h"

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
