// Each object's slices, as the stage's planned frame sees them. An object that the camera did not
// cut is one slice; any other has the parts of bvh.h.
#pragma once

#include "shaders/sorting/bvh.h"
#include "shaders/sorting/item.h"
#include "shaders/sorting/relation.h"
#include "shaders/technique.h"

typedef struct {
    uint64_t frame; // that the rest is from
    Bounds world, eye;
    float near, far;
    PixelRect area;
    Silhouette silhouette;
    int place; // while slices_split runs, its item's index plus one; else 0
    bool splits;
} Slice;

typedef struct {
    Half *halves; // NULL if it is one slice
    Slice *slices;
    int count;
    bool is_long; // rays turn little within any other, and one order is nearly right for all of it
} Loaf;

typedef struct {
    const SceneRenderer *stage;
    Loaf *by_object;
    int count;
} Loaves;

// The stage must have its geometry.
Loaves loaves_create(const SceneRenderer *stage);
void loaves_release(Loaves *loaves);

Slice *loaves_slice(const Loaves *loaves, const SortItem *item);

static inline bool loaves_has_halves(const Loaves *loaves, const SortItem *item) {
    return 2 * item->slice + 1 < loaves->by_object[item->object].count;
}

static inline SortItem half_of(SortItem item, int which) {
    item.slice = 2 * item.slice + 1 + which;
    return item;
}
