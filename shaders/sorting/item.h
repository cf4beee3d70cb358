// An object that is to be put in order.
#pragma once

#include "shaders/culling/bounds.h"

// Where two boxes intersect, the object with the earlier role is drawn first.
typedef enum {
    ROLE_REVEALED, // so that what it is buried in can turn translucent
    ROLE_SOLID,
    ROLE_GLASS,
} Role;

typedef struct {
    int object;
    Role role;
    PixelRect area; // the pixels that it affects: its footprint's, or more for one that is revealed
    int slice;      // of slices.h; 0 for the whole object
    bool on_hull; // all that is blended of it lies on its convex hull, and needs no depth pre-pass
} SortItem;

// The room that a list needs, with that for slices.
static inline int most_items(int object_count) {
    return object_count + 512;
}
