#include "scenarios/shapes/tube.h"

#include "scenarios/modelling/shapes.h"

// How far a ring may be stretched to meet both legs of a corner.
static const float LONGEST_MITRE = 2;

static vec3s leg(const TubePoint *points, int count, int index) {
    index = CLAMP(index, 0, count - 2);
    return direction_of(glms_vec3_sub(points[index + 1].centre, points[index].centre));
}

static vec3s without(vec3s vector, vec3s unit) {
    return glms_vec3_sub(vector, glms_vec3_scale(unit, glms_vec3_dot(vector, unit)));
}

// `side` is at right angles to `along`. `bend` is across the corner, with its length the stretch.
// A ring of an end cap has `facing` as its normal; otherwise that is zero.
static void add_ring(Builder *builder, TubePoint point, vec3s along, vec3s side, vec3s bend,
                     vec3s facing) {
    vec3s other = glms_vec3_cross(along, side), across = direction_of(bend);
    builder->colour = point.colour;
    for (int i = 0; i <= builder->segments; i++) {
        vec2s turn = circle_point((double)i / builder->segments);
        vec3s out = glms_vec3_add(glms_vec3_scale(side, turn.x), glms_vec3_scale(other, turn.y));
        vec3s mitred = glms_vec3_add(out, glms_vec3_scale(bend, glms_vec3_dot(out, across)));
        builder_vertex(builder, glms_vec3_add(point.centre, glms_vec3_scale(mitred, point.radius)),
                       glms_vec3_eq(facing, 0) ? out : facing);
    }
}

// Each ring's frame is the last one's, projected, which keeps the tube from twisting.
void shape_tube(Builder *builder, const TubePoint *points, int count) {
    vec3s side = ORIGIN;
    for (int i = 0; i < count; i++) {
        vec3s before = leg(points, count, i - 1), after = leg(points, count, i);
        vec3s sum = glms_vec3_add(before, after);
        vec3s along = glms_vec3_norm2(sum) > 1e-6f ? direction_of(sum) : before;
        side = without(side, along);
        side = glms_vec3_norm2(side) > 1e-6f ? direction_of(side)
                                             : glms_vec3(placement_along(ORIGIN, along).col[0]);
        float stretch = fminf(1 / glms_vec3_dot(along, before), LONGEST_MITRE) - 1;
        vec3s bend = glms_vec3_scale(direction_of(without(after, along)), stretch);
        TubePoint axis = {points[i].centre, 0, points[i].colour};
        if (i == 0) {
            add_ring(builder, axis, along, side, ORIGIN, glms_vec3_negate(along));
            add_ring(builder, points[i], along, side, bend, glms_vec3_negate(along));
        }
        add_ring(builder, points[i], along, side, bend, ORIGIN);
        if (i == count - 1) {
            add_ring(builder, points[i], along, side, bend, along);
            add_ring(builder, axis, along, side, ORIGIN, along);
        }
    }
    builder_grid(builder, count + 4, builder->segments + 1);
}

void shape_arrowheads(Builder *builder, const TubePoint *points, int count, float spacing,
                      float radius) {
    float ahead = spacing / 2;
    for (int i = 0; i + 1 < count; i++) {
        float length = glms_vec3_distance(points[i].centre, points[i + 1].centre);
        if (ahead <= length) {
            float width = radius > 0 ? radius : 2.4f * points[i].radius, height = 2.5f * width;
            vec3s along = leg(points, count, i);
            builder->colour = points[i].colour;
            shape_lathe(builder,
                        glms_vec3_add(points[i].centre, glms_vec3_scale(along, ahead - height / 2)),
                        along, OUTLINE(XY(0, 0), XY(width, 0), XY(0, height)));
            ahead += spacing;
        }
        ahead = fmaxf(ahead - length, 0);
    }
}
