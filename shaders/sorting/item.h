// An object that is to be put in order.
#pragma once

#include "shaders/bounds.h"

// Where two boxes intersect, the object with the earlier role is drawn first.
typedef enum {
    ROLE_REVEALED, // so that what it is buried in can turn translucent
    ROLE_SOLID,
    ROLE_GLASS,
} Role;

typedef struct {
    int object;
    Role role;
    Area area; // the pixels that it affects: its footprint's, or more for one that is revealed
} SortItem;
