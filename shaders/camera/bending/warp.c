// The paper projects a point P of the transition through R onto t2, and through C1 onto t1. Both
// centres lie on the baseline C0C1, so up to a step along a ray of C0, the two move P parallel to
// the baseline:
//
//     P' = P - G push
//
// Let a and b be P's heights over t0 and under t2, scaled so that a = b on t1. The three planes
// share a line, so G depends on a and b alone. It is 0 before t0. After t2 it is a - b, which
// makes the affine map that keeps t1 and takes C1 to C0.
//
// Between them, take the Bézier ray p^2 T + 2pq S + q^2 Q, where p = 1 - t and q = t. T and S are
// on a ray of C0, and the affine map puts Q there too, so G is q^2 times its value at Q. After
// rescaling p and q,
//
//     a = q^2 + w pq,    b = p^2 + w pq,    G = q^2
//
// for a weight w that depends on that ray. Using one w for all rays is the paper's modification,
// and turns the others into conics. Then m = pq solves (a - wm)(b - wm) = m^2, and G = a - wm.
//
// The inverse has the same form. Put P = P' + G push into the equation above, with A = 1 - a(push)
// and C = 1 - a(push) + b(push). It comes back unchanged for the heights of P' over t0 and under
// the straightened t2, both divided by A, and the weight w sqrt(C) / A.
//
// Several turns are composed, the nearest first. That is the paper's product of matrices wherever
// a point has passed the turns in order, and stays continuous where their planes cross.
#include "shaders/camera/bending/warp.h"

// A ray that grazed the middle plane would be stretched without bound.
static const float MOST_SLANT = 75 * GLM_PIf / 180;

static vec3s turned(const WorldTurn *world_turn, float angle) {
    return glms_vec3_muladds(world_turn->side, sinf(angle),
                             glms_vec3_scale(world_turn->in, cosf(angle)));
}

static float tilt_angle(const WorldTurn *world_turn) {
    return glm_clamp(world_turn->tilt * world_turn->angle / 2, world_turn->angle - MOST_SLANT,
                     MOST_SLANT);
}

vec3s world_turn_out(const WorldTurn *world_turn) {
    return turned(world_turn, world_turn->angle);
}

vec3s world_turn_normal(const WorldTurn *world_turn) {
    return turned(world_turn, tilt_angle(world_turn));
}

static vec4s plane_through(vec3s point, vec3s gradient, float height) {
    return glms_vec4(gradient, height - glms_vec3_dot(gradient, point));
}

// With u = a - b and v = a + b, the middle ray has u = -v at T and u = v at Q.
static Bend bend_in_world(WorldTurn world_turn) {
    Bend bend = {world_turn, .abrupt = world_turn.reach <= 0};
    float reach = bend.abrupt ? 1 : world_turn.reach;
    float spread = bend.abrupt ? 0 : fminf(world_turn.spread, 0.5f / reach);
    vec3s out = world_turn_out(&world_turn), normal = world_turn_normal(&world_turn);
    vec3s v = glms_vec3_scale(turned(&world_turn, tilt_angle(&world_turn) + GLM_PI_2f), -spread);
    float at_start = 1 - reach * glms_vec3_dot(v, world_turn.in);
    vec3s u = glms_vec3_scale(normal, at_start / (reach * glms_vec3_dot(normal, world_turn.in)));
    float rise = glms_vec3_dot(u, out), at_end = rise / (rise - glms_vec3_dot(v, out));
    bend.weight = 1 / sqrtf(at_start * at_end);
    bend.world.enter = plane_through(world_turn.corner, glms_vec3_center(v, u), 0.5f);
    bend.world.leave =
        plane_through(world_turn.corner, glms_vec3_center(v, glms_vec3_negate(u)), 0.5f);
    bend.world.push = glms_vec3_sub(
        glms_vec3_divs(out, rise),
        glms_vec3_divs(world_turn.in, glms_vec3_dot(u, world_turn.in) * world_turn.setback));
    return bend;
}

vec3s wedge_swing(const Wedge *wedge) {
    vec3s rise = glms_vec3(wedge_middle(wedge));
    return glms_vec3_divs(wedge->push, 1 - glms_vec3_dot(rise, wedge->push));
}

void warp_clear(Warp *warp) {
    warp->count = 0;
    warp->beyond = glms_mat4_identity();
}

static void find_inverse(Bend *bend) {
    const Wedge *wedge = &bend->local;
    vec4s middle = wedge_middle(wedge);
    float a = 1 - glms_vec3_dot(glms_vec3(wedge->enter), wedge->push);
    float c = 1 - glms_vec3_dot(glms_vec3(middle), wedge->push);
    vec4s enter = glms_vec4_divs(wedge->enter, a);
    bend->back =
        (Wedge){enter, glms_vec4_muladds(middle, -1 / c, enter), glms_vec3_negate(wedge->push)};
    bend->back_weight = bend->weight * sqrtf(c) / a;
}

void warp_add(Warp *warp, WorldTurn world_turn) {
    g_assert(warp->count < MOST_TURNS);
    Bend *bend = &warp->bends[warp->count++];
    *bend = bend_in_world(world_turn);
    mat3s linear = glms_mat4_pick3(warp->beyond);
    mat3s for_planes = glms_mat3_transpose(glms_mat3_inv(linear));
    vec3s corner = glms_mat4_mulv3(warp->beyond, world_turn.corner, 1);
    bend->local = (Wedge){
        plane_through(corner, glms_mat3_mulv(for_planes, glms_vec3(bend->world.enter)), 0.5f),
        plane_through(corner, glms_mat3_mulv(for_planes, glms_vec3(bend->world.leave)), 0.5f),
        glms_mat3_mulv(linear, bend->world.push)};
    find_inverse(bend);
    vec4s middle = wedge_middle(&bend->world), push = glms_vec4(bend->local.push, 0);
    for (int k = 0; k < 4; k++)
        warp->beyond.col[k] = glms_vec4_muladds(push, -middle.raw[k], warp->beyond.col[k]);
}

static float shift_by(bool abrupt, float w, float enter, float leave) {
    if (abrupt || enter <= 0 || leave <= 0)
        return glm_max(enter - leave, 0);
    float gap = w * (enter - leave), product = enter * leave;
    return enter - 2 * w * product / (w * (enter + leave) + sqrtf(gap * gap + 4 * product));
}

float bend_shift(const Bend *bend, float enter, float leave) {
    return shift_by(bend->abrupt, bend->weight, enter, leave);
}

static vec3s moved(const Wedge *wedge, bool abrupt, float weight, vec3s point) {
    float shift =
        shift_by(abrupt, weight, plane_at(wedge->enter, point), plane_at(wedge->leave, point));
    return glms_vec3_muladds(wedge->push, -shift, point);
}

vec3s warp_straighten(const Warp *warp, vec3s point) {
    for (const Bend *bend = warp->bends; bend < warp->bends + warp->count; bend++)
        point = moved(&bend->local, bend->abrupt, bend->weight, point);
    return point;
}

// Beyond the line where a fan's planes meet, neither height is above 0. The viewpoint jumps at an
// abrupt turn, so a point that a shader could round to its other side counts too.
static inline bool is_within(const Bend *bend, vec4s point, float enter, float leave) {
    if (!bend->abrupt)
        return (enter > 0) == (leave > 0);
    return fabsf(enter - leave) <
           1e-5f * glms_vec4_norm_one(glms_vec4_mul(bend->local.enter, point));
}

void warp_locate_by(const Warp *warp, int first, int end, vec4s *points, int *regions, int count) {
    for (int turn = first; turn < end; turn++) {
        Bend bend = warp->bends[turn];
        vec4s push = glms_vec4(bend.local.push, 0);
        for (int i = 0; i < count; i++) {
            vec3s point = XYZ(points[i].x, points[i].y, points[i].z);
            float enter = plane_at(bend.local.enter, point),
                  leave = plane_at(bend.local.leave, point);
            regions[i] |= is_within(&bend, points[i], enter, leave) ? -1 : (enter > leave) << turn;
            points[i] = glms_vec4_muladds(push, -shift_by(bend.abrupt, bend.weight, enter, leave),
                                          points[i]);
        }
    }
}

void warp_straighten_by(const Warp *warp, int first, int end, vec4s *points, int count) {
    for (int turn = first; turn < end; turn++) {
        Bend bend = warp->bends[turn];
        for (int i = 0; i < count; i++)
            points[i] =
                glms_vec4(moved(&bend.local, bend.abrupt, bend.weight, glms_vec3(points[i])), 1);
    }
}

vec3s warp_bend(const Warp *warp, vec3s point) {
    for (int i = warp->count - 1; i >= 0; i--) {
        const Bend *bend = &warp->bends[i];
        point = moved(&bend->back, bend->abrupt, bend->back_weight, point);
    }
    return point;
}

vec3s bend_next_viewpoint(const Bend *bend, vec3s viewpoint) {
    return glms_vec3_muladds(wedge_swing(&bend->world),
                             plane_at(wedge_middle(&bend->world), viewpoint), viewpoint);
}
