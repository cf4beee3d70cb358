// Takes the boxes and spheres of a tree through a bending camera, a vector of them at a time. Over
// each, the warp is replaced by an affine map, and what that leaves out is kept as an error.
#pragma once

#include "shaders/media/particles/kernels/lanes.h"

// The centre, plus a mix of the sides whose weights lie in the unit cube or ball, plus the error.
typedef struct {
    Floats centre[3], sides[3][3], error;
    bool round;
} ShapeLanes;

KERNEL void shapes_start(ShapeLanes *shapes, const float centre[3][FAN], const float *const half[3],
                         int first) {
    for (int k = 0; k < 3; k++) {
        shapes->centre[k] = lanes_load(centre[k] + first);
        for (int j = 0; j < 3; j++)
            shapes->sides[k][j] = j == k ? lanes_load(half[k] + first) : lanes_all(0);
    }
    shapes->error = lanes_all(0);
}

// How far a height varies over the shapes, from how much it does along each side.
KERNEL Floats shapes_reach(const ShapeLanes *shapes, const Floats steps[3]) {
    if (shapes->round)
        return lanes_root(steps[0] * steps[0] + steps[1] * steps[1] + steps[2] * steps[2]);
    return lanes_size(steps[0]) + lanes_size(steps[1]) + lanes_size(steps[2]);
}

// A height of warp.h over the shapes.
typedef struct {
    Floats at_centre, steps[3], reach;
    float slope;
} Height;

KERNEL Height shapes_height(const ShapeLanes *shapes, vec4s plane) {
    vec3s gradient = glms_vec3(plane);
    Height height = {lanes_dot(shapes->centre, gradient) + plane.w,
                     .slope = glms_vec3_norm(gradient)};
    for (int k = 0; k < 3; k++)
        height.steps[k] = lanes_dot(shapes->sides[k], gradient);
    height.reach = shapes_reach(shapes, height.steps) + shapes->error * height.slope;
    return height;
}

// By how much the shift G of warp.c can exceed its tangent at the centre. It is convex, and its
// slopes in a and in b each range over 1. In a transition it is (a + b) g(a / (a + b)), where g''
// is at most twice the greater of w and 1 / w^2.
KERNEL Floats shift_excess(const Bend *bend, const Height *a, const Height *b) {
    Floats zero = lanes_all(0), excess = a->reach + b->reach;
    Floats room = excess - lanes_size(a->at_centre - b->at_centre);
    if (bend->abrupt)
        return lanes_most(room, zero);
    float w = bend->weight;
    Floats reach = lanes_most(a->reach, b->reach), least = a->at_centre + b->at_centre;
    if (bend->world_turn.spread > 0)
        least -= excess;
    Floats curving = MAX(w, 1 / (w * w)) * reach * reach / least;
    excess = lanes_choose(lanes_less(zero, least), lanes_least(curving, excess), excess);
    Mask within = lanes_less(-a->reach, a->at_centre) & lanes_less(-b->reach, b->at_centre);
    return lanes_choose(within | lanes_less(zero, room), excess, zero);
}

KERNEL void shapes_pass_turn(ShapeLanes *shapes, const Bend *bend) {
    Height enter = shapes_height(shapes, bend->local.enter),
           leave = shapes_height(shapes, bend->local.leave);
    Floats zero = lanes_all(0), a = enter.at_centre, b = leave.at_centre;
    // G is by_a a + by_b b, where these are its slopes.
    Floats by_a = lanes_choose(lanes_less(b, a), lanes_all(1), zero), by_b = -by_a;
    Mask inside = lanes_less(zero, a) & lanes_less(zero, b);
    if (!bend->abrupt && lanes_bits(inside)) {
        float w = bend->weight;
        Floats gap = w * (a - b), root = lanes_root(gap * gap + 4 * a * b);
        Floats eased = 2 * w * a * b / (w * (a + b) + root), scale = w / root;
        by_a = lanes_choose(inside, 1 - scale * (b - eased), by_a);
        by_b = lanes_choose(inside, scale * (eased - a), by_b);
    }
    vec3s push = bend->local.push;
    Floats doubt = 0.5f * shift_excess(bend, &enter, &leave), shift = by_a * a + by_b * b + doubt;
    for (int j = 0; j < 3; j++) {
        shapes->centre[j] -= shift * push.raw[j];
        for (int k = 0; k < 3; k++)
            shapes->sides[k][j] -= (by_a * enter.steps[k] + by_b * leave.steps[k]) * push.raw[j];
    }
    doubt += shapes->error * (by_a * enter.slope - by_b * leave.slope);
    shapes->error += doubt * glms_vec3_norm(push);
}

KERNEL void to_view(Floats vector[3], const Basis *view) {
    const Floats world[] = {vector[0], vector[1], vector[2]};
    vector[0] = lanes_dot(world, view->across);
    vector[1] = lanes_dot(world, view->up);
    vector[2] = lanes_dot(world, view->along);
}

// Leaves them in the eye's space, where the third coordinate is the depth.
KERNEL void shapes_straighten(ShapeLanes *shapes, const Casting *casting) {
    for (int turn = 0; turn < casting->warp->count; turn++)
        shapes_pass_turn(shapes, &casting->warp->bends[turn]);
    for (int k = 0; k < 3; k++) {
        shapes->centre[k] -= casting->eye.raw[k];
        to_view(shapes->sides[k], &casting->view);
    }
    to_view(shapes->centre, &casting->view);
}

// Stores the boxes round straightened shapes, and gives their least depths. It shears the sides
// across and up so that they are measured from the ray through the centre.
KERNEL Floats shapes_bound(ShapeLanes *shapes, const Casting *casting, ScreenBoxes *boxes,
                           int first) {
    Floats(*sides)[3] = shapes->sides, near = lanes_all(casting->near), depth = shapes->centre[2];
    Floats error = shapes->error + ROUNDING * (glms_vec3_norm(casting->eye) + lanes_size(depth));
    Floats reach = shapes_reach(shapes, (Floats[]){sides[0][2], sides[1][2], sides[2][2]}) + error;
    Floats nearness = 1 / lanes_most(depth - reach, near), inverse = 1 / lanes_most(depth, near);
    Mask reached = lanes_less(near, depth + reach);
    for (int j = 0; j < 2; j++) {
        Floats slope = shapes->centre[j] * inverse;
        for (int k = 0; k < 3; k++)
            sides[k][j] -= slope * sides[k][2];
        Floats spread = shapes_reach(shapes, (Floats[]){sides[0][j], sides[1][j], sides[2][j]}) +
                        error * (1 + lanes_size(slope)) +
                        lanes_size(shapes->centre[j] - slope * depth);
        float scale = 1 / casting->step.raw[j];
        Floats middle = (slope - casting->corner.raw[j]) * scale, half = spread * nearness * scale;
        lanes_store(boxes->low[j] + first, lanes_choose(reached, middle - half, lanes_all(NAN)));
        lanes_store(boxes->high[j] + first, middle + half);
    }
    lanes_store(boxes->low[2] + first, -nearness);
    return depth - reach;
}

KERNEL void project_branch(const Casting *casting, const Branch *branch, ScreenBoxes *boxes) {
    for (int first = 0; first < FAN; first += LANES) {
        ShapeLanes shapes;
        shapes.round = false;
        shapes_start(&shapes, branch->centre,
                     (const float *const[]){branch->half[0], branch->half[1], branch->half[2]},
                     first);
        shapes_straighten(&shapes, casting);
        shapes_bound(&shapes, casting, boxes, first);
    }
}

// Perspective keeps an ellipsoid an ellipsoid. Let x and y be the sheared coordinates, w the depth
// and z = w less the centre's, and let C be the sides' products. Then x / w, y / w and z / w have
// the centre c_i = -C_iw / D and the products C_ij / D + c_i c_j, where D = depth^2 - C_ww.
// Cholesky's factors of those are what is stored. Gives the ellipses that are wide enough for that.
KERNEL Mask store_ellipsoids(const ShapeLanes *shapes, const Casting *casting, ScreenLeaf *leaf,
                             int first) {
    const Floats(*sides)[3] = shapes->sides, depth = shapes->centre[2], inverse = 1 / depth;
    Floats products[3][3], centre[3];
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            products[i][j] =
                sides[0][i] * sides[0][j] + sides[1][i] * sides[1][j] + sides[2][i] * sides[2][j];
    Floats scale = 1 / (depth * depth - products[2][2]);
    for (int i = 0; i < 3; i++)
        centre[i] = -products[i][2] * scale;
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            products[i][j] = products[i][j] * scale + centre[i] * centre[j];
    Floats per_x = 1 / lanes_root(products[0][0]), y_by_s = products[0][1] * per_x;
    Floats y_square = products[1][1] - y_by_s * y_by_s, per_y = 1 / lanes_root(y_square);
    Floats z_by_s = products[0][2] * per_x, z_by_t = (products[1][2] - z_by_s * y_by_s) * per_y;
    Floats z_square = products[2][2] - z_by_s * z_by_s - z_by_t * z_by_t;
    for (int j = 0; j < 2; j++)
        lanes_store(leaf->centre[j] + first,
                    (shapes->centre[j] * inverse + centre[j] - casting->corner.raw[j]) /
                        casting->step.raw[j]);
    lanes_store(leaf->centre[2] + first, (centre[2] - 1) * inverse);
    lanes_store(leaf->s_by_x + first, per_x * casting->step.x);
    lanes_store(leaf->t_by_y + first, per_y * casting->step.y);
    lanes_store(leaf->t_by_s + first, -y_by_s * per_y);
    lanes_store(leaf->z_by_s + first, z_by_s * inverse);
    lanes_store(leaf->z_by_t + first, z_by_t * inverse);
    lanes_store(leaf->bulge + first, lanes_root(lanes_most(z_square, lanes_all(0))) * inverse);
    return lanes_less(1e-3f * products[1][1], y_square);
}

KERNEL void project_leaf(const Casting *casting, const Leaf *spheres, ScreenLeaf *leaf) {
    leaf->exact = 0;
    for (int first = 0; first < FAN; first += LANES) {
        ShapeLanes shapes;
        shapes.round = true;
        shapes_start(&shapes, spheres->centre,
                     (const float *const[]){spheres->radius, spheres->radius, spheres->radius},
                     first);
        shapes_straighten(&shapes, casting);
        Floats least = shapes_bound(&shapes, casting, &leaf->boxes, first);
        Mask exact = store_ellipsoids(&shapes, casting, leaf, first) &
                     lanes_less(lanes_all(casting->near), least) &
                     lanes_less(shapes.error, least * (MOST_SAG * casting->step.y));
        leaf->exact |= lanes_bits(exact) << first;
    }
}
