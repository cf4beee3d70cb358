// What a line of a filter graph can do, and the options of each operation.
#pragma once

#include "base/settings/settings.h"

typedef enum {
    SOURCE_BUFFER,
    SOURCE_VIDEO,
    // Filters that need more than a fragment's place and id get a pass of their own, into a mask.
    FILTER_COLOUR,
    FILTER_EDGES,
    FILTER_CURVATURE,
    FILTER_FAMILY,
    FILTER_ID,
    FILTER_DEPTH,
    FILTER_FOOTPRINT,
    FILTER_LENS,
    LEAF_SHOW,
    LEAF_DISCARD,
    LEAF_COMPOSE,
    OPERATION_COUNT,
} Operation;

static inline bool operation_is_source(Operation operation) {
    return operation <= SOURCE_VIDEO;
}

static inline bool operation_has_mask(Operation operation) {
    return operation >= FILTER_COLOUR && operation <= FILTER_CURVATURE;
}

static inline bool operation_is_leaf(Operation operation) {
    return operation >= LEAF_SHOW;
}

extern const char *const operation_names[];      // ends with NULL
extern const Setting *const operation_options[]; // NULL for an operation that has none
