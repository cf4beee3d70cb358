// Bounds under a warp. Over one object, each turn is replaced by the affine map nearest to it, and
// what that leaves out is a segment along the turn's push.
#include "shaders/camera/bending/warp.h"

// The centre, plus up to `half` of each of the first three sides, plus up to all of the others.
typedef struct {
    vec3s centre, half;
    vec3s sides[3 + MOST_TURNS];
    int count;
} Zonotope;

static float zonotope_reach(const Zonotope *shape, vec3s direction) {
    float reach = 0;
    for (int i = 0; i < shape->count; i++)
        reach +=
            fabsf(glms_vec3_dot(shape->sides[i], direction)) * (i < 3 ? shape->half.raw[i] : 1);
    return reach;
}

typedef enum {
    SIDE_BEFORE,
    SIDE_WITHIN, // some of it may be in the transition
    SIDE_PAST,
} TurnSide;

static float shift_of(const Bend *bend, float u, float v) {
    return bend_shift(bend, (v + u) / 2, (v - u) / 2);
}

// In terms of u = enter - leave and v = enter + leave, the shift G is convex in u and grows with v.
// So it lies under its chord at the largest v, and over the tangent of that slope s at the least:
// G >= s u + s (1 - s) v / max(1, (1 + w) / 2).
static TurnSide pass_through(const Bend *bend, Zonotope *shape) {
    vec4s middle = wedge_middle(&bend->local),
          sum = glms_vec4_add(bend->local.enter, bend->local.leave);
    vec3s rise = glms_vec3(middle), push = bend->local.push;
    float u = plane_at(middle, shape->centre), u_reach = zonotope_reach(shape, rise);
    float v = bend->abrupt ? 0 : plane_at(sum, shape->centre);
    float v_reach = bend->world_turn.spread > 0 ? zonotope_reach(shape, glms_vec3(sum)) : 0;
    float widest = glm_max(v + v_reach, 0), slope = 1, shift = u, error = 0;
    if (u + u_reach <= -widest)
        return SIDE_BEFORE;
    bool within = u - u_reach < widest;
    if (within) {
        float step = glm_max(u_reach, 1e-3f);
        float first = shift_of(bend, u - step, widest), last = shift_of(bend, u + step, widest);
        slope = glm_clamp((last - first) / (2 * step), 0, 1);
        float most = (first + last) / 2;
        float least = slope * u + slope * (1 - slope) * glm_max(v - v_reach, 0) /
                                      glm_max(1, (1 + bend->weight) / 2);
        shift = (most + least) / 2;
        error = fabsf(most - least) / 2;
    }
    shape->centre = glms_vec3_muladds(push, -shift, shape->centre);
    for (int i = 0; i < shape->count; i++)
        shape->sides[i] =
            glms_vec3_muladds(push, -slope * glms_vec3_dot(rise, shape->sides[i]), shape->sides[i]);
    if (error > 0)
        shape->sides[shape->count++] = glms_vec3_scale(push, error);
    return within ? SIDE_WITHIN : SIDE_PAST;
}

// The longest side keeps its direction and the largest face its plane, so walls stay thin.
static void choose_axes(const Zonotope *shape, vec3s axes[3]) {
    const float *half = shape->half.raw;
    int longest = half[0] >= half[1] ? 0 : 1;
    longest = half[2] > half[longest] ? 2 : longest;
    int next = (longest + 1) % 3, last = (longest + 2) % 3;
    vec3s second = shape->sides[half[next] >= half[last] ? next : last];
    axes[0] = glms_vec3_normalize(shape->sides[longest]);
    axes[2] = glms_vec3_normalize(glms_vec3_cross(axes[0], second));
    axes[1] = glms_vec3_cross(axes[2], axes[0]);
}

// Gershgorin's bound on how much the affine part stretches a ball, and then the errors.
static float ball_radius(const Zonotope *shape, float radius) {
    float most = 0;
    for (int i = 0; i < 3; i++) {
        float row = 0;
        for (int j = 0; j < 3; j++)
            row += fabsf(glms_vec3_dot(shape->sides[i], shape->sides[j]));
        most = glm_max(most, row);
    }
    radius *= sqrtf(most);
    for (int i = 3; i < shape->count; i++)
        radius += glms_vec3_norm(shape->sides[i]);
    return radius;
}

// It leaves the unused sides alone, which are most of the struct.
static void start_from(Zonotope *shape, const Bounds *bounds) {
    shape->centre = bounds->centre;
    shape->half = bounds->half;
    shape->count = 3;
    for (int k = 0; k < 3; k++)
        shape->sides[k] = bounds->axes[k];
}

Bounds warp_bounds(const Warp *warp, const Bounds *bounds) {
    Zonotope shape;
    start_from(&shape, bounds);
    for (int i = 0; i < warp->count; i++)
        pass_through(&warp->bends[i], &shape);
    if (shape.count == 3 && glms_vec3_eqv(shape.centre, bounds->centre))
        return *bounds;
    Bounds warped = {.centre = shape.centre};
    choose_axes(&shape, warped.axes);
    for (int k = 0; k < 3; k++)
        warped.half.raw[k] = zonotope_reach(&shape, warped.axes[k]);
    warped.radius = glm_min(ball_radius(&shape, bounds->radius), glms_vec3_norm(warped.half));
    return warped;
}

static void swing_round(const Wedge *wedge, mat4s *map) {
    vec4s middle = wedge_middle(wedge), push = glms_vec4(wedge->push, 0);
    for (int k = 0; k < 4; k++)
        map->col[k] = glms_vec4_muladds(push, -glms_vec4_dot(middle, map->col[k]), map->col[k]);
}

Stretch warp_stretch(const Warp *warp, const Bounds *bounds) {
    Zonotope shape;
    start_from(&shape, bounds);
    Stretch stretch = {glms_mat4_identity(), glms_mat4_identity()};
    for (int i = 0; i < warp->count; i++) {
        TurnSide side = pass_through(&warp->bends[i], &shape);
        if (side == SIDE_PAST)
            swing_round(&warp->bends[i].local, stretch.end ? &stretch.after : &stretch.before);
        if (side == SIDE_WITHIN)
            stretch = (Stretch){stretch.before, glms_mat4_identity(),
                                stretch.end ? stretch.first : i, i + 1};
    }
    return stretch;
}
