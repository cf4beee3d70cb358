#include "shaders/sorting/slices.h"

#include "shaders/context.h"
#include "shaders/sorting/clusters.h"

enum {
    MEMO_BITS = 13,
    MOST_DEMANDS = 1 << 16 // in a round of splitting; any more are not heard
};

// Both are indexed by whether the first is behind.
typedef struct {
    double votes[2];  // about a pixel each
    PixelRect met[2]; // holds the pixels whose rays meet them in that order
} OrderVotes;

// Of the vote of two slices that meet only in a target's border.
static const double BORDER_WEIGHT = 0.05;

// Each round of splitting asks about most pairs again.
typedef struct {
    uint64_t frame;
    const Slice *first, *second;
    int border;
    OrderVotes tally;
} Memo;

// Rays within the area may meet `front` before `back`.
typedef struct {
    Slice *back, *front;
    PixelRect area;
} OrderConstraint;

struct Slices {
    const RenderContext *context;
    Clusters clusters;
    Memo memos[1 << MEMO_BITS];
    OrderConstraint demands[MOST_DEMANDS];
    int demand_count;
    uint64_t frame; // that the demands are from
    SortItem *scratch;
};

Slices *slices_new(const RenderContext *context) {
    Slices *slices = g_new0(Slices, 1);
    slices->context = context;
    slices->clusters = clusters_create(context);
    slices->scratch = g_new(SortItem, most_items(context->scene->object_count));
    return slices;
}

void slices_free(Slices *slices) {
    clusters_release(&slices->clusters);
    g_free(slices->scratch);
    g_free(slices);
}

// Where the viewer would stand if the rays near a point had been straight all along.
static vec3s apparent_viewer(const RenderContext *context, vec3s point, float size) {
    vec3s straight = eye_point(&context->eye, point);
    float step = fmaxf(size / 8, 1e-3f * glms_vec3_norm(straight));
    mat3s slopes;
    for (int k = 0; k < 3; k++) {
        vec3s beside = point;
        beside.raw[k] += step;
        beside = eye_point(&context->eye, beside);
        slopes.col[k] = glms_vec3_divs(glms_vec3_sub(beside, straight), step);
    }
    return glms_vec3_sub(point, glms_mat3_mulv(glms_mat3_inv(slopes), straight));
}

static vec3s nearest_in(const Bounds *box, vec3s point) {
    vec3s nearest = box->centre, offset = glms_vec3_sub(point, box->centre);
    for (int k = 0; k < 3; k++) {
        float along = glms_vec3_dot(offset, box->axes[k]), half = box->half.raw[k];
        nearest = glms_vec3_muladds(box->axes[k], glm_clamp(along, -half, half), nearest);
    }
    return nearest;
}

// For boxes in the world that are so close that their bent boxes meet. A plane may still lie
// between them, and the rays there tell which way they cross it. Unless NULL, `overlap` is cleared
// if no such ray meets both.
static bool depth_order_in_world(const RenderContext *context, Bounds first, Bounds second,
                                 bool *overlap) {
    const Bounds *small = first.radius < second.radius ? &first : &second;
    const Bounds *large = small == &first ? &second : &first;
    vec3s on_large = nearest_in(large, small->centre);
    vec3s gap = glms_vec3_center(on_large, nearest_in(small, on_large));
    vec3s viewer = apparent_viewer(context, gap, small->radius);
    first.centre = glms_vec3_sub(first.centre, viewer);
    second.centre = glms_vec3_sub(second.centre, viewer);
    if (overlap && *overlap) {
        Silhouette outlines[2];
        silhouette_find(&outlines[0], &first);
        silhouette_find(&outlines[1], &second);
        *overlap = silhouettes_overlap(&outlines[0], &outlines[1]);
    }
    return boxes_relate(&first, &second).first_behind;
}

// Finds in which order bent rays meet two slices, by recursive subdivision.
static void test_slices(const Clusters *clusters, SortItem first, SortItem second, int border,
                        OrderVotes *tally) {
    const Slice *a = clusters_slice(clusters, &first), *b = clusters_slice(clusters, &second);
    int shared =
        rect_empty(a->area) ? 0 : rect_pixels(rect_common(rect_grown(a->area, border), b->area));
    bool overlap = shared && rects_overlap(a->area, b->area) &&
                   silhouettes_overlap(&a->silhouette, &b->silhouette);
    if (!overlap && !(shared && border))
        return;
    Relation relation = {a->near > b->far || b->near > a->far, a->near > b->far};
    if (overlap && !relation.separate)
        relation = boxes_relate(&a->eye, &b->eye);
    bool halves_first = clusters_has_children(clusters, &first),
         halves_second = clusters_has_children(clusters, &second);
    if (!relation.separate && (halves_first || halves_second)) {
        halves_first &= !halves_second || a->world.radius > b->world.radius;
        for (int i = 0; i < 2; i++)
            test_slices(clusters, halves_first ? child_of(first, i) : first,
                        halves_first ? second : child_of(second, i), border, tally);
        return;
    }
    bool behind = relation.separate
                      ? relation.first_behind
                      : depth_order_in_world(clusters->context, a->world, b->world, &overlap);
    tally->votes[behind] += shared * (overlap ? 1 : BORDER_WEIGHT);
    PixelRect *met = &tally->met[behind];
    *met = overlap ? rect_union(*met, rect_common(a->area, b->area)) : *met;
}

// Slices that come within `border` pixels of each other get a small vote. Answers are kept for the
// frame, and found again only if the pair is asked about the same way round.
static OrderVotes depth_order_test(Slices *slices, SortItem first, SortItem second, int border) {
    const Clusters *clusters = &slices->clusters;
    uint32_t a = first.object * 521u + first.slice, b = second.object * 521u + second.slice;
    Memo *memo = &slices->memos[(a * 40503u + b) * 2654435761u >> (32 - MEMO_BITS)];
    Memo wanted = {clusters->context->frame_number, clusters_slice(clusters, &first),
                   clusters_slice(clusters, &second), border};
    if (memo->frame != wanted.frame || memo->first != wanted.first ||
        memo->second != wanted.second || memo->border != border) {
        *memo = wanted;
        test_slices(clusters, first, second, border, &memo->tally);
    }
    return memo->tally;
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
    OrderVotes tally =
        depth_order_test(slices, *first, *second, border_of(view, first) + border_of(view, second));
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
               depth_order_test(slices, (SortItem){first}, (SortItem){second}, 0).met[false]);
}
