#include "shaders/sorting/slices.h"

#include "shaders/context.h"
#include "shaders/sorting/depth_order.h"

enum {
    MOST_DEMANDS = 1 << 16 // in a round of splitting; any more are not heard
};

// Rays within the area may meet `front` before `back`.
typedef struct {
    Slice *back, *front;
    PixelRect area;
} OrderConstraint;

struct Slices {
    const RenderContext *context;
    Clusters clusters;
    DepthOrderTest *order_test;
    OrderConstraint *demands;
    int demand_count;
    uint64_t frame; // that the demands are from
    SortItem *scratch;
};

Slices *slices_new(const RenderContext *context) {
    Slices *slices = g_new(Slices, 1);
    *slices = (Slices){context, clusters_create(context), depth_order_test_new(&slices->clusters),
                       g_new(OrderConstraint, MOST_DEMANDS),
                       .scratch = g_new(SortItem, most_items(context->scene->object_count))};
    return slices;
}

void slices_free(Slices *slices) {
    clusters_release(&slices->clusters);
    depth_order_test_free(slices->order_test);
    g_free(slices->demands);
    g_free(slices->scratch);
    g_free(slices);
}

BvhNode slices_part(const Slices *slices, const SortItem *item) {
    return slices->clusters.by_object[item->object].nodes[item->slice];
}

static bool is_long(const Slices *slices, const SortItem *item) {
    return slices->clusters.by_object[item->object].is_long;
}

// A revealed object is drawn in one piece, with its mask.
static bool can_split(const Slices *slices, const SortItem *item) {
    return item->role != ROLE_REVEALED && is_long(slices, item) &&
           clusters_has_children(&slices->clusters, item);
}

// How far the pixels that an item affects reach past its object's.
static int border_of(const View *view, const SortItem *item) {
    PixelRect own = view->footprints[item->object].area, area = item->area;
    return MAX(MAX(own.left - area.left, area.right - own.right),
               MAX(MAX(own.bottom - area.bottom, area.top - own.top), 0));
}

static bool apart_in_world(const Slices *slices, int first, int second) {
    const MeshRange *pieces = slices->context->geometry->pieces;
    return boxes_relate(&pieces[first].bounds, &pieces[second].bounds).separate;
}

static void forget_other_frames(Slices *slices) {
    if (slices->frame != slices->context->frame_number)
        slices->demand_count = 0;
    slices->frame = slices->context->frame_number;
}

// No order is right for objects that intersect, under any camera, and splitting them would take
// hundreds of slices. Where the shallowest cut decides, it is that of their boxes in the world.
static bool compare_intersecting(Slices *slices, const SortItem *first, const SortItem *second,
                                 DepthOrder *verdict) {
    const Bounds *a = &slices->context->geometry->pieces[first->object].bounds;
    const Bounds *b = &slices->context->geometry->pieces[second->object].bounds;
    if (first->role != second->role || box_contains(a, b->centre) || box_contains(b, a->centre))
        return false;
    *verdict = (DepthOrder){true, depth_order_in_world(slices->context, *a, *b, NULL)};
    return true;
}

static DepthOrder compare_apart(Slices *slices, const SortItem *first, const SortItem *second) {
    const View *view = &slices->context->view;
    OrderVotes tally = depth_order_test(slices->order_test, *first, *second,
                                        border_of(view, first) + border_of(view, second));
    forget_other_frames(slices);
    Slice *pair[] = {clusters_slice(&slices->clusters, second),
                     clusters_slice(&slices->clusters, first)};
    bool met[] = {!rect_empty(tally.met[0]), !rect_empty(tally.met[1])}, one_way = met[0] != met[1];
    bool mendable = can_split(slices, first) || can_split(slices, second);
    for (int back = 0; mendable && back < 2; back++)
        if (met[back] && slices->demand_count < MOST_DEMANDS)
            slices->demands[slices->demand_count++] =
                (OrderConstraint){pair[back], pair[!back], tally.met[back]};
    return (DepthOrder){tally.votes[0] + tally.votes[1] > 0,
                        one_way ? met[1] : tally.votes[1] > tally.votes[0], one_way};
}

bool slices_compare(Slices *slices, const SortItem *first, const SortItem *second,
                    DepthOrder *verdict) {
    const Footprint *footprints = slices->context->view.footprints;
    if (!is_long(slices, first) && !is_long(slices, second) &&
        boxes_relate(&footprints[first->object].bounds, &footprints[second->object].bounds)
            .separate)
        return false;
    if (!apart_in_world(slices, first->object, second->object))
        return compare_intersecting(slices, first, second, verdict);
    // Always asked the same way round, for the memos.
    bool swapped = first->object > second->object;
    *verdict = compare_apart(slices, swapped ? second : first, swapped ? first : second);
    verdict->first_behind ^= swapped;
    return true;
}

// Where two solid objects are opaque, the depth buffer puts them right.
static bool shows(const SortItem *items, OrderConstraint demand, bool solids_fade) {
    if (solids_fade || items[demand.back->place - 1].role != ROLE_SOLID ||
        items[demand.front->place - 1].role != ROLE_SOLID)
        return true;
    for (int i = 0; i < demand.back->place; i++)
        if (items[i].role == ROLE_REVEALED && rects_overlap(items[i].area, demand.area))
            return true;
    return false;
}

// Marks the larger slice, if it can be split, of each demand that the order breaks.
static void choose_splits(Slices *slices, const SortItem *items, bool solids_fade) {
    for (int i = 0; i < slices->demand_count; i++) {
        OrderConstraint demand = slices->demands[i];
        if (!demand.front->place || demand.back->place < demand.front->place ||
            !shows(items, demand, solids_fade))
            continue;
        bool back = can_split(slices, &items[demand.back->place - 1]);
        if (back && can_split(slices, &items[demand.front->place - 1]))
            back = demand.back->world.radius > demand.front->world.radius;
        (back ? demand.back : demand.front)->splits = true;
    }
    slices->demand_count = 0;
}

bool slices_split(Slices *slices, SortItem *items, int *count, bool solids_fade) {
    forget_other_frames(slices);
    if (!slices->demand_count)
        return false;
    for (int i = 0; i < *count; i++) {
        slices->scratch[i] = items[i];
        clusters_slice(&slices->clusters, &items[i])->place = i + 1;
    }
    choose_splits(slices, items, solids_fade);
    int room = most_items(slices->clusters.count) - *count, kept = 0;
    bool changed = false;
    for (const SortItem *item = slices->scratch; item < slices->scratch + *count; item++) {
        Slice *slice = clusters_slice(&slices->clusters, item);
        bool splits = slice->splits && room-- > 0;
        slice->place = 0;
        slice->splits = false;
        changed |= splits;
        if (!splits)
            items[kept++] = *item;
        for (int i = 0; splits && i < 2; i++) {
            SortItem half = child_of(*item, i);
            half.area = rect_common(item->area, clusters_slice(&slices->clusters, &half)->area);
            if (!rect_empty(half.area))
                items[kept++] = half;
        }
    }
    *count = kept;
    return changed;
}

bool slices_may_hide(Slices *slices, int first, int second) {
    return apart_in_world(slices, first, second) &&
           !rect_empty(
               depth_order_test(slices->order_test, (SortItem){first}, (SortItem){second}, 0)
                   .met[false]);
}
