#include "shaders/sorting/depth_order.h"

#include "shaders/context.h"

enum {
    MEMO_BITS = 13
};

// Of the vote of two slices that meet only in a target's border.
static const double BORDER_WEIGHT = 0.05;

// Each round of splitting asks about most pairs again.
typedef struct {
    uint64_t frame;
    const Slice *first, *second;
    int border;
    OrderVotes tally;
} Memo;

struct DepthOrderTest {
    const Clusters *clusters;
    Memo memos[1 << MEMO_BITS];
};

DepthOrderTest *depth_order_test_new(const Clusters *clusters) {
    DepthOrderTest *order_test = g_new0(DepthOrderTest, 1);
    order_test->clusters = clusters;
    return order_test;
}

void depth_order_test_free(DepthOrderTest *order_test) {
    g_free(order_test);
}

// Where the viewer would stand if the rays near a point had been straight all along.
static vec3s apparent_viewer(const RenderContext *context, vec3s point, float size) {
    vec3s straight = point;
    context->eye.straighten(context->eye.state, &straight);
    float step = fmaxf(size / 8, 1e-3f * glms_vec3_norm(straight));
    mat3s slopes;
    for (int k = 0; k < 3; k++) {
        vec3s beside = point;
        beside.raw[k] += step;
        context->eye.straighten(context->eye.state, &beside);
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

bool depth_order_in_world(const RenderContext *context, Bounds first, Bounds second,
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

OrderVotes depth_order_test(DepthOrderTest *order_test, SortItem first, SortItem second,
                            int border) {
    const Clusters *clusters = order_test->clusters;
    uint32_t a = first.object * 521u + first.slice, b = second.object * 521u + second.slice;
    Memo *memo = &order_test->memos[(a * 40503u + b) * 2654435761u >> (32 - MEMO_BITS)];
    Memo wanted = {clusters->context->frame_number, clusters_slice(clusters, &first),
                   clusters_slice(clusters, &second), border};
    if (memo->frame != wanted.frame || memo->first != wanted.first ||
        memo->second != wanted.second || memo->border != border) {
        *memo = wanted;
        test_slices(clusters, first, second, border, &memo->tally);
    }
    return memo->tally;
}
