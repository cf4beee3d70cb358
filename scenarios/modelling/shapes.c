#include "scenarios/modelling/shapes.h"

void shape_polygon(Builder *builder, const vec3s *corners, int count) {
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    uint32_t first = builder->vertices->len;
    for (int i = 0; i < count; i++)
        builder_vertex(builder, corners[i], normal);
    for (int i = 2; i < count; i++)
        builder_triangle(builder, first, first + i - 1, first + i);
}

void shape_box(Builder *builder, vec3s centre, vec3s size) {
    static const int faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    vec3s half = glms_vec3_scale(size, 0.5f);
    Box box = {glms_vec3_sub(centre, half), glms_vec3_add(centre, half)};
    for (int face = 0; face < 6; face++) {
        vec3s corners[4];
        for (int i = 0; i < 4; i++)
            corners[i] = box_corner(box, faces[face][i]);
        shape_polygon(builder, corners, 4);
    }
}

// A sphere cut into eighths that are drawn apart; the grid bridges the cuts with the flat sides.
void shape_rounded_box(Builder *builder, vec3s centre, vec3s size, float radius) {
    radius = fminf(radius, glms_vec3_min(size) / 2);
    vec3s core = glms_vec3_subs(glms_vec3_scale(size, 0.5f), radius);
    int steps = MAX(1, builder->segments / 4), rows = 2 * (steps + 1), ring = 4 * (steps + 1);
    for (int row = -1; row <= rows; row++) {
        int level = CLAMP(row, 0, rows - 1), upper = level / (steps + 1);
        vec2s rise = circle_point((level - upper - steps) / (4.0 * steps));
        float spread = row == level; // the first and last rows close the bottom and the top
        for (int column = 0; column <= ring; column++) {
            int quarter = column % ring / (steps + 1);
            vec2s around = circle_point((column % ring - quarter) / (4.0 * steps));
            vec3s normal = XYZ(around.x * rise.x, rise.y, -around.y * rise.x);
            vec3s side =
                XYZ(quarter % 3 ? -spread : spread, upper ? 1 : -1, quarter < 2 ? -spread : spread);
            vec3s offset =
                glms_vec3_add(glms_vec3_mul(core, side), glms_vec3_scale(normal, radius));
            builder_vertex(builder, glms_vec3_add(centre, offset), normal);
        }
    }
    builder_grid(builder, rows + 2, ring + 1);
}

// One row of a surface of revolution about +Y. Both vectors are (radius, height).
static void add_ring(Builder *builder, vec2s point, vec2s normal) {
    for (int i = 0; i <= builder->segments; i++) {
        vec2s around = circle_point((double)i / builder->segments);
        builder_vertex(builder, XYZ(point.x * around.x, point.y, -point.x * around.y),
                       XYZ(normal.x * around.x, normal.y, -normal.x * around.y));
    }
}

// Rings along a circle in the profile's plane. Returns how many.
static int add_arc(Builder *builder, vec2s centre, float radius, double from, double to,
                   int steps) {
    for (int i = 0; i <= steps; i++) {
        vec2s normal = circle_point(from + (to - from) * i / steps);
        add_ring(builder, glms_vec2_add(centre, glms_vec2_scale(normal, radius)), normal);
    }
    return steps + 1;
}

// A builder that adds to the same mesh, under a further placement.
static Builder nested(const Builder *builder, mat4s placement) {
    Builder inner = *builder;
    inner.placement = placement_within(builder->placement, placement);
    return inner;
}

void shape_ellipsoid(Builder *builder, vec3s centre, vec3s radii) {
    mat4s stretch = placement_at(centre, Y_AXIS, 0, 1);
    for (int axis = 0; axis < 3; axis++)
        stretch.raw[axis][axis] = radii.raw[axis];
    Builder inner = nested(builder, stretch);
    int rows = add_arc(&inner, XY(0, 0), 1, -0.25, 0.25, builder->segments / 2);
    builder_grid(&inner, rows, builder->segments + 1);
}

static vec2s edge_normal(const vec2s *profile, int edge) {
    vec2s along = glms_vec2_sub(profile[edge + 1], profile[edge]);
    return glms_vec2_normalize(XY(along.y, -along.x));
}

void shape_lathe(Builder *builder, vec3s base, vec3s axis, const vec2s *profile, int count) {
    Builder inner = nested(builder, placement_along(base, axis));
    int rows = 0;
    for (int i = 0; i < count; i++, rows++) {
        vec2s before = edge_normal(profile, MAX(i - 1, 0));
        vec2s after = edge_normal(profile, MIN(i, count - 2));
        bool sharp = glms_vec2_dot(before, after) < 0.7f;
        if (sharp) {
            add_ring(&inner, profile[i], before);
            rows++;
        }
        add_ring(&inner, profile[i], sharp ? after : glms_vec2_add(before, after));
    }
    builder_grid(&inner, rows, builder->segments + 1);
}

void shape_rod(Builder *builder, vec3s from, vec3s to, float from_radius, float to_radius) {
    float length = glms_vec3_distance(from, to);
    vec2s profile[] = {XY(0, 0), XY(from_radius, 0), XY(to_radius, length), XY(0, length)};
    shape_lathe(builder, from, glms_vec3_sub(to, from), profile, to_radius > 0 ? 4 : 3);
}

void shape_limb(Builder *builder, vec3s from, vec3s to, float from_radius, float to_radius) {
    Builder inner = nested(builder, placement_along(from, glms_vec3_sub(to, from)));
    int steps = MAX(1, builder->segments / 4);
    int rows = add_arc(&inner, XY(0, 0), from_radius, -0.25, 0, steps);
    rows += add_arc(&inner, XY(0, glms_vec3_distance(from, to)), to_radius, 0, 0.25, steps);
    builder_grid(&inner, rows, builder->segments + 1);
}

void shape_torus(Builder *builder, vec3s centre, vec3s axis, float radius, float tube_radius) {
    Builder inner = nested(builder, placement_along(centre, axis));
    int rows =
        add_arc(&inner, XY(radius, 0), tube_radius, 0, 1, CLAMP(builder->segments / 2, 3, 16));
    builder_grid(&inner, rows, builder->segments + 1);
}
