// Casts the bent rays of a tile of pixels, as chains of chords.
//
// A ray is a straight line until the warp's turns are undone, the farthest first. Undoing one keeps
// a chord straight, but for a corner at the middle plane or an arc in the transition. So each turn
// cuts the chords that it is handed, undoes itself on their ends, and hands the pieces on. They
// arrive in the world nearest first, and the first hit ends a ray.
#pragma once

#include "shaders/media/particles/kernels/chords.h"
#include "shaders/media/particles/kernels/tile.h"

static const float SHORTEST_CHORD = 1.0f / 1024; // of an arc, in case rounding passes for sag

typedef struct {
    const Casting *casting;
    ChordRays rays;
    RayPoints starts[MOST_TURNS]; // of the chords that each turn is handed next
} BentTraversal;

// The chords that one turn has in hand, with their heights as in warp.h at t = 0 and t = 1.
typedef struct {
    int turn;
    const Bend *bend;
    const RayPoints *from, *to;
    Floats enter[2][VECTORS], leave[2][VECTORS];
    Floats done[VECTORS]; // the t up to which they have been handed on
} Chords;

KERNEL void advance(BentTraversal *traversal, int turn, const RayPoints *to);

KERNEL Floats front_height(const RayPoints *front, int i, vec4s plane) {
    return ray_dot(front, i, glms_vec3(plane)) + plane.w;
}

KERNEL Floats between(Floats from, Floats to, Floats t) {
    return from + t * (to - from);
}

// bend_shift, for the way back.
KERNEL Floats shift_back(const Bend *bend, Floats enter, Floats leave) {
    Floats zero = lanes_all(0), outside = lanes_most(enter - leave, zero);
    Mask inside = lanes_less(zero, enter) & lanes_less(zero, leave);
    if (bend->abrupt || !lanes_bits(inside))
        return outside;
    float w = bend->back_weight;
    Floats gap = w * (enter - leave), product = enter * leave;
    Floats divisor = w * (enter + leave) + lanes_root(gap * gap + 4 * product);
    return lanes_choose(inside, enter - 2 * w * product / divisor, outside);
}

KERNEL Floats shift_along(const Chords *chords, int i, Floats t) {
    return shift_back(chords->bend, between(chords->enter[0][i], chords->enter[1][i], t),
                      between(chords->leave[0][i], chords->leave[1][i], t));
}

// `result` may be `front`.
KERNEL void undo_turn(const Bend *bend, const RayPoints *front, RayPoints *result) {
    for (int i = 0; i < VECTORS; i++) {
        Floats shift = shift_back(bend, front_height(front, i, bend->back.enter),
                                  front_height(front, i, bend->back.leave));
        for (int k = 0; k < 3; k++)
            result->at[k][i] = front->at[k][i] - shift * bend->back.push.raw[k];
        result->at[3][i] = front->at[3][i];
    }
}

// Hands on the chords as far as each one's t, unless that takes no ray any further.
KERNEL void hand_on(BentTraversal *traversal, Chords *chords, const Floats *t) {
    Mask further[VECTORS];
    for (int i = 0; i < VECTORS; i++)
        further[i] = traversal->rays.open[i] & lanes_less(chords->done[i], t[i]);
    if (!any_lane(further))
        return;
    RayPoints ends;
    for (int i = 0; i < VECTORS; i++) {
        chords->done[i] = t[i];
        for (int k = 0; k < 4; k++)
            ends.at[k][i] = between(chords->from->at[k][i], chords->to->at[k][i], t[i]);
    }
    undo_turn(chords->bend, &ends, &ends);
    advance(traversal, chords->turn - 1, &ends);
}

// The worst sag of the chords from where they are done up to each one's t, in units of MOST_SAG.
KERNEL float worst_sag(const BentTraversal *traversal, const Chords *chords, const Floats *t) {
    Floats worst = lanes_all(0);
    for (int i = 0; i < VECTORS; i++) {
        Floats done = chords->done[i], middle = (done + t[i]) * 0.5f;
        Floats sag = (shift_along(chords, i, done) + shift_along(chords, i, t[i])) * 0.5f -
                     shift_along(chords, i, middle);
        Floats depth = between(chords->from->at[3][i], chords->to->at[3][i], middle);
        worst = lanes_choose(traversal->rays.open[i], lanes_most(worst, lanes_size(sag) / depth),
                             worst);
    }
    return lanes_greatest(worst) * glms_vec3_norm(chords->bend->back.push) /
           (MOST_SAG * traversal->casting->step.y);
}

// The sag grows with the square of a chord's length, which tells how long the next try may be.
KERNEL void follow_arcs(BentTraversal *traversal, Chords *chords, const Floats *in,
                        const Floats *out) {
    for (float share = 0, step = 1; share < 1 && any_lane(traversal->rays.open);) {
        float next = fminf(share + step, 1);
        Floats t[VECTORS];
        for (int i = 0; i < VECTORS; i++)
            t[i] = between(in[i], out[i], lanes_all(next));
        float sag = worst_sag(traversal, chords, t), tried = next - share;
        if (!(sag > 1) || step <= SHORTEST_CHORD) {
            hand_on(traversal, chords, t);
            share = next;
        }
        step = fmaxf(0.95f * tried / sqrtf(fmaxf(sag, 0.1f)), SHORTEST_CHORD);
    }
}

// Narrows a range of t to where a height is above 0.
KERNEL void keep_above(Floats at_start, Floats at_end, Floats *in, Floats *out) {
    Floats zero = lanes_all(0), crossing = at_start / (at_start - at_end);
    Mask starts = lanes_less(zero, at_start), ends = lanes_less(zero, at_end);
    *in = lanes_choose(~starts & ends, lanes_most(*in, crossing), *in);
    *out = lanes_choose(starts & ~ends, lanes_least(*out, crossing), *out);
    *out = lanes_choose(starts | ends, *out, zero);
}

// Beyond the line where a fan's planes meet, a chord has a corner before or after its arc.
KERNEL void cut_chords(BentTraversal *traversal, Chords *chords) {
    Floats zero = lanes_all(0), one = lanes_all(1);
    Floats first[VECTORS], in[VECTORS], out[VECTORS], last[VECTORS], ends[VECTORS];
    for (int i = 0; i < VECTORS; i++) {
        Floats before = chords->enter[0][i] - chords->leave[0][i];
        Floats after = chords->enter[1][i] - chords->leave[1][i];
        Floats corner = lanes_choose(lanes_less(zero, before) ^ lanes_less(zero, after),
                                     before / (before - after), one);
        Floats low = zero, high = chords->bend->abrupt ? zero : one;
        keep_above(chords->enter[0][i], chords->enter[1][i], &low, &high);
        keep_above(chords->leave[0][i], chords->leave[1][i], &low, &high);
        in[i] = lanes_choose(lanes_less(low, high), low, corner);
        out[i] = lanes_choose(lanes_less(low, high), high, corner);
        first[i] = lanes_least(corner, in[i]);
        last[i] = lanes_most(corner, out[i]);
        ends[i] = one;
        chords->done[i] = zero;
    }
    hand_on(traversal, chords, first);
    hand_on(traversal, chords, in);
    if (!chords->bend->abrupt)
        follow_arcs(traversal, chords, in, out);
    hand_on(traversal, chords, last);
    hand_on(traversal, chords, ends);
}

// Finds the chords' heights, and gives whether the turn may leave any of them other than straight.
KERNEL bool measure_chords(const BentTraversal *traversal, Chords *chords) {
    Mask bends[VECTORS];
    for (int i = 0; i < VECTORS; i++) {
        Mask entered = {0}, short_of_end = {0}, crosses = {0};
        for (int end = 0; end < 2; end++) {
            const RayPoints *front = end ? chords->to : chords->from;
            Floats enter = chords->enter[end][i] = front_height(front, i, chords->bend->back.enter);
            Floats leave = chords->leave[end][i] = front_height(front, i, chords->bend->back.leave);
            entered |= lanes_less(lanes_all(0), enter);
            short_of_end |= lanes_less(lanes_all(0), leave);
            crosses ^= lanes_less(leave, enter);
        }
        if (!chords->bend->abrupt)
            crosses |= entered & short_of_end;
        bends[i] = traversal->rays.open[i] & crosses;
    }
    return any_lane(bends);
}

// Takes the rays on to points for which the turns after this one are undone already.
KERNEL void advance(BentTraversal *traversal, int turn, const RayPoints *to) {
    if (turn < 0) {
        cast_chords(&traversal->rays, to);
        return;
    }
    Chords chords;
    chords.turn = turn;
    chords.bend = &traversal->casting->warp->bends[turn];
    chords.from = &traversal->starts[turn];
    chords.to = to;
    if (measure_chords(traversal, &chords)) {
        cut_chords(traversal, &chords);
    } else {
        RayPoints ends;
        undo_turn(chords.bend, to, &ends);
        advance(traversal, turn - 1, &ends);
    }
    traversal->starts[turn] = *to;
}

// Puts the tile's straight rays at the depths that the front has.
KERNEL void front_at_depths(RayPoints *front, const Casting *casting, int x, int y) {
    const Basis *view = &casting->view;
    for (int i = 0; i < VECTORS; i++) {
        int row = y + i / ROW_VECTORS;
        Floats depth = front->at[3][i];
        Floats spread = casting->parallel_from > 0 ? lanes_all(casting->parallel_from) : depth;
        Floats across =
            casting->corner.x + (tile_columns(i % ROW_VECTORS) + (float)x) * casting->step.x;
        vec3s middle = basis_vector(view, 0, casting->corner.y + row * casting->step.y, 1);
        for (int k = 0; k < 3; k++)
            front->at[k][i] = casting->eye.raw[k] + (depth - spread) * view->along.raw[k] +
                              spread * (across * view->across.raw[k] + middle.raw[k]);
    }
}

KERNEL void front_at_depth(RayPoints *front, const Casting *casting, int x, int y, float depth) {
    for (int i = 0; i < VECTORS; i++)
        front->at[3][i] = lanes_all(depth);
    front_at_depths(front, casting, x, y);
}

KERNEL void traversal_start(BentTraversal *traversal, const Casting *casting, int x, int y) {
    ChordRays *rays = &traversal->rays;
    traversal->casting = casting;
    rays->tree = casting->tree;
    rays->slack = ROUNDING * (glms_vec3_norm(casting->eye) + casting->far);
    front_at_depth(&rays->reached, casting, x, y, casting->near);
    for (int turn = casting->warp->count - 1; turn >= 0; turn--) {
        traversal->starts[turn] = rays->reached;
        undo_turn(&casting->warp->bends[turn], &rays->reached, &rays->reached);
    }
    for (int i = 0; i < VECTORS; i++) {
        rays->pixel[i] = lanes_all(0);
        rays->open[i] = ~(Mask){0};
    }
}

KERNEL void shade_rays(const Floats *pixel, const RayPoints *hits, const Casting *casting,
                       Mask *dark) {
    const Basis *light = casting->light;
    Bundle shadows;
    for (int i = 0; i < VECTORS; i++) {
        const Floats offset[] = {hits->at[0][i] - casting->eye.x, hits->at[1][i] - casting->eye.y,
                                 hits->at[2][i] - casting->eye.z};
        shadows.u[i] = lanes_dot(offset, light->across);
        shadows.v[i] = lanes_dot(offset, light->up);
        shadows.w[i] = lanes_dot(offset, light->along);
    }
    shade_hits(pixel, casting, &shadows, dark);
}

// Says whether any particle is in the tile. If none is, the hits are not read.
KERNEL bool store_bent_tile(const Floats *pixel, const RayPoints *hits, const Casting *casting,
                            int x, int y) {
    Mask dark[VECTORS] = {0};
    bool hit = any_hit(pixel);
    if (casting->light && hit)
        shade_rays(pixel, hits, casting, dark);
    store_pixels(pixel, dark, casting, x, y);
    for (int i = 0; hit && i < VECTORS; i++) {
        // See orthographic.c.
        float scale = casting->parallel_from;
        Floats nearness = scale > 0 ? (2 - hits->at[3][i] / scale) / scale : 1 / hits->at[3][i];
        Floats depth = casting->depth_terms.x + casting->depth_terms.y * nearness;
        vec4s *row = casting->hits + pixel_index(casting, x, y, i);
        for (int lane = 0; lane < LANES; lane++)
            row[lane] = (vec4s){
                {hits->at[0][i][lane], hits->at[1][i][lane], hits->at[2][i][lane], depth[lane]}};
    }
    return hit;
}

KERNEL bool cast_bent_tile(const Casting *casting, int x, int y) {
    BentTraversal traversal;
    traversal_start(&traversal, casting, x, y);
    RayPoints far;
    front_at_depth(&far, casting, x, y, casting->far);
    advance(&traversal, casting->warp->count - 1, &far);
    return store_bent_tile(traversal.rays.pixel, &traversal.rays.reached, casting, x, y);
}
