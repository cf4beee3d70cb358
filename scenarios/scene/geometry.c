#include "scenarios/scene/geometry.h"

Box box_empty(void) {
    return (Box){XYZ(INFINITY, INFINITY, INFINITY), XYZ(-INFINITY, -INFINITY, -INFINITY)};
}

Box box_include(Box box, vec3s point) {
    return box_union(box, (Box){point, point});
}

Box box_union(Box first, Box second) {
    return (Box){glms_vec3_minv(first.low, second.low), glms_vec3_maxv(first.high, second.high)};
}

vec3s box_corner(Box box, int corner) {
    return XYZ(corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y,
               corner & 4 ? box.high.z : box.low.z);
}

Box box_placed(Box box, mat4s placement) {
    Box placed = box_empty();
    for (int corner = 0; corner < 8; corner++)
        placed = box_include(placed, place_point(placement, box_corner(box, corner)));
    return placed;
}

vec3s box_centre(Box box) {
    return glms_vec3_scale(glms_vec3_add(box.low, box.high), 0.5f);
}

vec3s box_size(Box box) {
    return glms_vec3_sub(box.high, box.low);
}

float box_radius(Box box) {
    return glms_vec3_norm(box_size(box)) / 2;
}

float box_hit(Box box, vec3s origin, vec3s direction) {
    float enter = 0, leave = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        float low = box.low.raw[axis] - origin.raw[axis];
        float high = box.high.raw[axis] - origin.raw[axis];
        float step = direction.raw[axis];
        if (step == 0) {
            if (low > 0 || high < 0)
                return INFINITY;
            continue;
        }
        enter = fmaxf(enter, fminf(low / step, high / step));
        leave = fminf(leave, fmaxf(low / step, high / step));
    }
    // The slack keeps rounding from losing a ray through a flat box or along an edge.
    return enter <= leave * 1.00001f ? enter : INFINITY;
}

// Taylor series about the nearest right angle, where six terms are exact to a float.
vec2s circle_point(double turns) {
    double quarters = floor(turns * 4 + 0.5);
    double angle = (turns - quarters / 4) * (2 * GLM_PI);
    double cosine = 1, sine = 1;
    for (int n = 10; n > 0; n -= 2) {
        cosine = 1 - cosine * angle * angle / (n * (n - 1));
        sine = 1 - sine * angle * angle / (n * (n + 1));
    }
    sine *= angle;
    const vec2s turned[] = {XY(cosine, sine), XY(-sine, cosine), XY(-cosine, -sine),
                            XY(sine, -cosine)};
    return turned[(int)(quarters - 4 * floor(quarters / 4))];
}

static mat4s from_axes(vec3s position, vec3s x, vec3s y, vec3s z) {
    return (mat4s){
        .col = {glms_vec4(x, 0), glms_vec4(y, 0), glms_vec4(z, 0), glms_vec4(position, 1)}};
}

static vec3s axis_of(mat4s placement, int axis) {
    return glms_vec3(placement.col[axis]);
}

// Rodrigues' formula, for each axis in turn.
mat4s placement_at(vec3s position, vec3s axis, double turns, float scale) {
    vec2s turn = circle_point(turns);
    vec3s axes[] = {XYZ(scale, 0, 0), XYZ(0, scale, 0), XYZ(0, 0, scale)};
    for (int i = 0; i < 3; i++) {
        vec3s along = glms_vec3_scale(axis, glms_vec3_dot(axis, axes[i]));
        vec3s across = glms_vec3_scale(glms_vec3_sub(axes[i], along), turn.x);
        vec3s aside = glms_vec3_scale(glms_vec3_cross(axis, axes[i]), turn.y);
        axes[i] = glms_vec3_add(along, glms_vec3_add(across, aside));
    }
    return from_axes(position, axes[0], axes[1], axes[2]);
}

// A uniform direction for +Y (Archimedes' hat-box theorem), and a uniform spin about it.
mat4s placement_tumbled(vec3s position, float scale, Random *random) {
    float height = random_between(random, -1, 1);
    vec2s level = glms_vec2_scale(circle_point(random_unit(random)), sqrtf(1 - height * height));
    mat4s spin = placement_at(ORIGIN, Y_AXIS, random_unit(random), scale);
    return placement_within(placement_along(position, XYZ(level.x, height, level.y)), spin);
}

mat4s placement_along(vec3s position, vec3s direction) {
    vec3s y = direction_of(direction);
    vec3s x = direction_of(glms_vec3_cross(y, fabsf(y.z) < 0.9f ? Z_AXIS : Y_AXIS));
    return from_axes(position, x, y, glms_vec3_cross(x, y));
}

static vec3s place_vector(mat4s placement, vec3s vector) {
    vec3s sum = ORIGIN;
    for (int axis = 0; axis < 3; axis++)
        sum = glms_vec3_add(sum, glms_vec3_scale(axis_of(placement, axis), vector.raw[axis]));
    return sum;
}

vec3s place_point(mat4s placement, vec3s point) {
    return glms_vec3_add(place_vector(placement, point), axis_of(placement, 3));
}

mat4s placement_within(mat4s outer, mat4s inner) {
    return from_axes(place_point(outer, axis_of(inner, 3)), place_vector(outer, axis_of(inner, 0)),
                     place_vector(outer, axis_of(inner, 1)),
                     place_vector(outer, axis_of(inner, 2)));
}

bool placement_mirrors(mat4s placement) {
    vec3s z = glms_vec3_cross(axis_of(placement, 0), axis_of(placement, 1));
    return glms_vec3_dot(z, axis_of(placement, 2)) < 0;
}

// The cofactor matrix is the inverse's transpose times the determinant.
vec3s place_normal(mat4s placement, vec3s normal) {
    vec3s x = axis_of(placement, 0), y = axis_of(placement, 1), z = axis_of(placement, 2);
    mat4s cofactors =
        from_axes(ORIGIN, glms_vec3_cross(y, z), glms_vec3_cross(z, x), glms_vec3_cross(x, y));
    vec3s placed = direction_of(place_vector(cofactors, normal));
    return placement_mirrors(placement) ? glms_vec3_negate(placed) : placed;
}

vec3s direction_of(vec3s vector) {
    double x = vector.x, y = vector.y, z = vector.z;
    double length = sqrt(x * x + y * y + z * z);
    return length > 0 ? XYZ(x / length, y / length, z / length) : ORIGIN;
}

vec3s random_point(Random *random, Box box) {
    vec3s point = ORIGIN;
    for (int axis = 0; axis < 3; axis++)
        point.raw[axis] = random_between(random, box.low.raw[axis], box.high.raw[axis]);
    return point;
}
