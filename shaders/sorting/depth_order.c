#include "shaders/sorting/depth_order.h"

#include "shaders/scene_renderer.h"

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
    Poll poll;
} Memo;

struct Polls {
    const Loaves *loaves;
    Memo memos[1 << MEMO_BITS];
};

Polls *polls_new(const Loaves *loaves) {
    Polls *polls = g_new0(Polls, 1);
    polls->loaves = loaves;
    return polls;
}

void polls_free(Polls *polls) {
    g_free(polls);
}

// Where the viewer would stand if the rays near a point had been straight all along.
static vec3s apparent_viewer(const SceneRenderer *stage, vec3s point, float size) {
    vec3s straight = point;
    stage->camera->straighten(stage->camera_state, &straight);
    float step = fmaxf(size / 8, 1e-3f * glms_vec3_norm(straight));
    mat3s slopes;
    for (int k = 0; k < 3; k++) {
        vec3s beside = point;
        beside.raw[k] += step;
        stage->camera->straighten(stage->camera_state, &beside);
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

bool polls_behind_in_world(const SceneRenderer *stage, Bounds first, Bounds second, bool *overlap) {
    const Bounds *small = first.radius < second.radius ? &first : &second;
    const Bounds *large = small == &first ? &second : &first;
    vec3s on_large = nearest_in(large, small->centre);
    vec3s gap = glms_vec3_center(on_large, nearest_in(small, on_large));
    vec3s viewer = apparent_viewer(stage, gap, small->radius);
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

static void poll_slices(const Loaves *loaves, SortItem first, SortItem second, int border,
                        Poll *poll) {
    const Slice *a = loaves_slice(loaves, &first), *b = loaves_slice(loaves, &second);
    int shared =
        rect_empty(a->area) ? 0 : rect_pixels(rect_common(rect_grown(a->area, border), b->area));
    bool overlap = shared && rects_overlap(a->area, b->area) &&
                   silhouettes_overlap(&a->silhouette, &b->silhouette);
    if (!overlap && !(shared && border))
        return;
    Relation relation = {a->near > b->far || b->near > a->far, a->near > b->far};
    if (overlap && !relation.separate)
        relation = boxes_relate(&a->eye, &b->eye);
    bool halves_first = loaves_has_halves(loaves, &first),
         halves_second = loaves_has_halves(loaves, &second);
    if (!relation.separate && (halves_first || halves_second)) {
        halves_first &= !halves_second || a->world.radius > b->world.radius;
        for (int i = 0; i < 2; i++)
            poll_slices(loaves, halves_first ? half_of(first, i) : first,
                        halves_first ? second : half_of(second, i), border, poll);
        return;
    }
    bool behind = relation.separate
                      ? relation.first_behind
                      : polls_behind_in_world(loaves->stage, a->world, b->world, &overlap);
    poll->votes[behind] += shared * (overlap ? 1 : BORDER_WEIGHT);
    PixelRect *met = &poll->met[behind];
    *met = overlap ? rect_union(*met, rect_common(a->area, b->area)) : *met;
}

Poll polls_ask(Polls *polls, SortItem first, SortItem second, int border) {
    const Loaves *loaves = polls->loaves;
    uint32_t a = first.object * 521u + first.slice, b = second.object * 521u + second.slice;
    Memo *memo = &polls->memos[(a * 40503u + b) * 2654435761u >> (32 - MEMO_BITS)];
    Memo wanted = {loaves->stage->frame_number, loaves_slice(loaves, &first),
                   loaves_slice(loaves, &second), border};
    if (memo->frame != wanted.frame || memo->first != wanted.first ||
        memo->second != wanted.second || memo->border != border) {
        *memo = wanted;
        poll_slices(loaves, first, second, border, &memo->poll);
    }
    return memo->poll;
}
