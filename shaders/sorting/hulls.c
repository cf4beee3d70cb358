#include "shaders/sorting/hulls.h"

// At least as far as the object reaches from its centre in a unit direction.
static float hull_reach(const Footprint *footprint, vec3s direction) {
    const Bounds *box = &footprint->bounds;
    vec3s own;
    for (int k = 0; k < 3; k++)
        own.raw[k] = glms_vec3_dot(direction, box->axes[k]) * box->half.raw[k];
    const GArray *probes = footprint->info->probes;
    float farthest = -INFINITY, whole = bounds_reach(box, direction);
    for (guint i = 0; i < probes->len; i++)
        farthest = glm_max(farthest, glms_vec3_dot(own, g_array_index(probes, vec3s, i)));
    return glm_min(farthest + whole / PROBE_GRID, box->radius);
}

Relation hulls_relate(const Footprint *first, const Footprint *second) {
    if (first->near > second->far || second->near > first->far)
        return (Relation){true, first->near > second->far};
    const Bounds *a = &first->bounds, *b = &second->bounds;
    Relation relation = boxes_relate(a, b);
    if (relation.separate || !first->info || box_contains(a, b->centre) ||
        box_contains(b, a->centre))
        return relation;
    vec3s between = glms_vec3_sub(b->centre, a->centre);
    for (int i = 0; i < 7; i++) {
        vec3s axis = i == 0  ? glms_vec3_normalize(between)
                     : i < 4 ? a->axes[i - 1]
                             : b->axes[i - 4];
        if (glms_vec3_dot(axis, between) < 0)
            axis = glms_vec3_negate(axis);
        // Measured from the eye.
        float end = glms_vec3_dot(a->centre, axis) + hull_reach(first, axis);
        float start = glms_vec3_dot(b->centre, axis) - hull_reach(second, glms_vec3_negate(axis));
        if (end <= start)
            return (Relation){true, end + start < 0};
    }
    return relation;
}
