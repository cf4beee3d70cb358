// Each object's slices, as the planned frame sees them. An object that the camera did not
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
    BvhNode *nodes; // NULL if it is one slice
    Slice *slices;
    int count;
    bool is_long; // rays turn little within any other, and one order is nearly right for all of it
} ObjectClusters;

typedef struct {
    const RenderContext *context;
    ObjectClusters *by_object;
    int count;
} Clusters;

// The geometry must be loaded.
Clusters clusters_create(const RenderContext *context);
void clusters_release(Clusters *clusters);

Slice *clusters_slice(const Clusters *clusters, const SortItem *item);

static inline bool clusters_has_children(const Clusters *clusters, const SortItem *item) {
    return 2 * item->slice + 1 < clusters->by_object[item->object].count;
}

static inline SortItem child_of(SortItem item, int which) {
    item.slice = 2 * item.slice + 1 + which;
    return item;
}
