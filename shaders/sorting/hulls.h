// How two objects stand to each other, judged more closely than by their boxes.
#pragma once

#include "shaders/culling/view.h"
#include "shaders/sorting/relation.h"

// As boxes_relate. If the boxes intersect, it looks for a plane between the meshes' convex hulls: a
// round tree beside a wall pokes only the corner of its box through it.
Relation hulls_relate(const Footprint *first, const Footprint *second);
