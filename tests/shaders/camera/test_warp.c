// The closed-form projection against the paper's constructions, and what must hold of any warp.
#include "tests/shaders/camera/paper.h"

static const Optics OPTICS = {GLM_PIf / 3, 0.1f, 1000};
static const float FOCAL = 360 * 1.7320508f; // pixels, at 720 lines
static const int COUNTS[] = {1, 2, 4, 15};

static vec3s random_direction(Random *random, float slope) {
    return glms_vec3_add(XYZ(0, 0, -1),
                         random_point(random, (Box){XYZ(-slope, -slope, 0), XYZ(slope, slope, 0)}));
}

static void random_warp(Warp *warp, Random *random, int count, bool curved) {
    Turns turns = random_turns(random, count);
    warp_from_turns(warp, &turns, (Viewpoint){0}, OPTICS, curved);
}

// The farthest that any point of the ray is projected from the ray's own pixel.
static float pixels_astray(const Warp *warp, const PaperRay *ray, vec3s direction) {
    float most = 0, depth = 0;
    for (int i = 1; i < ray->count; i++) {
        vec3s point = warp_straighten(warp, ray->points[i]);
        g_assert_cmpfloat(-point.z, >, depth);
        depth = -point.z;
        most = fmaxf(most, FOCAL * glms_vec3_distance(glms_vec3_divs(point, depth), direction));
    }
    return most;
}

static void test_projection_inverts_tracing(void) {
    Random random = random_stream(1, "inverse");
    for (size_t c = 0; c < G_N_ELEMENTS(COUNTS); c++) {
        int tried = 0;
        for (int round = 0; round < 600; round++) {
            Warp warp;
            PaperRay ray;
            random_warp(&warp, &random, COUNTS[c], round % 4);
            vec3s direction = random_direction(&random, 0.6f);
            paper_trace(&warp, MODEL_MODIFIED, ORIGIN, direction, 30, &ray);
            tried += ray.orderly;
            if (ray.orderly)
                g_assert_cmpfloat(pixels_astray(&warp, &ray, direction), <, 0.01);
        }
        g_assert_cmpint(tried, >, 100);
    }
}

// The two models are one where the planes are parallel, and differ in a fan, but for its middle.
static void test_bezier_rays(void) {
    Turns turns = {{{20, 40, 0, 12, 1, 0, 1}}, 1};
    vec3s aside = XYZ(0.5f, 0.2f, -1), middle = XYZ(0, 0.4f, -1);
    Warp warp;
    PaperRay ray;
    warp_from_turns(&warp, &turns, (Viewpoint){0}, OPTICS, true);
    paper_trace(&warp, MODEL_BEZIER, ORIGIN, aside, 30, &ray);
    g_assert_cmpfloat(pixels_astray(&warp, &ray, aside), <, 0.01);
    turns.turns[0].fan = 1;
    warp_from_turns(&warp, &turns, (Viewpoint){0}, OPTICS, true);
    paper_trace(&warp, MODEL_BEZIER, ORIGIN, middle, 30, &ray);
    g_assert_cmpfloat(pixels_astray(&warp, &ray, middle), <, 0.01);
    paper_trace(&warp, MODEL_BEZIER, ORIGIN, aside, 30, &ray);
    g_assert_cmpfloat(pixels_astray(&warp, &ray, aside), >, 0.05);
    g_assert_cmpfloat(pixels_astray(&warp, &ray, aside), <, 4);
}

static void test_middle_ray_turns_as_told(void) {
    const float half = sqrtf(0.5f), sine = 0.5f, cosine = sqrtf(0.75f);
    const struct {
        float angle, direction;
        vec3s out;
    } cases[] = {{30, 0, XYZ(sine, 0, -cosine)},
                 {-30, 0, XYZ(-sine, 0, -cosine)},
                 {30, 90, XYZ(0, sine, -cosine)},
                 {30, 45, XYZ(sine * half, sine * half, -cosine)},
                 {90, 180, XYZ(-1, 0, 0)}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Warp warp;
        warp_from_turns(&warp, &(Turns){{{20, cases[i].angle, cases[i].direction, 10, 1, 0, 1}}, 1},
                        (Viewpoint){0}, OPTICS, true);
        vec3s far = glms_vec3_muladds(cases[i].out, 30, XYZ(0, 0, -20));
        g_assert_cmpfloat(glms_vec3_distance(warp_straighten(&warp, far), XYZ(0, 0, -50)), <, 1e-4);
        g_assert_true(glms_vec3_eqv(warp_straighten(&warp, XYZ(0, 0, -14.9f)), XYZ(0, 0, -14.9f)));
        g_assert_false(glms_vec3_eqv(warp_straighten(&warp, XYZ(0, 0, -15.1f)), XYZ(0, 0, -15.1f)));
    }
}

// The largest change between neighbouring steps along a ray, for each unit of step.
static float sharpest_kink(const Warp *warp, vec3s direction, float length, float step) {
    vec3s last = ORIGIN, velocity = direction;
    float most = 0;
    for (int i = 1; i * step < length; i++) {
        vec3s point = warp_bend(warp, glms_vec3_scale(direction, i * step));
        vec3s now = glms_vec3_divs(glms_vec3_sub(point, last), step);
        most = fmaxf(most, glms_vec3_distance(now, velocity));
        last = point;
        velocity = now;
    }
    return most;
}

// A kink stays as the steps shrink, and a smooth curve's changes shrink with them.
static void test_rays_are_c1(void) {
    Random random = random_stream(2, "smooth");
    for (int round = 0; round < 24; round++) {
        Warp warp;
        bool curved = round % 3;
        int count = 1 + round % 4;
        random_warp(&warp, &random, count, curved);
        vec3s direction = random_direction(&random, 0.4f);
        float ratio = sharpest_kink(&warp, direction, 40 * count, 0.05f) /
                      sharpest_kink(&warp, direction, 40 * count, 0.5f);
        g_assert_true(curved ? ratio < 0.2f : ratio > 0.45f);
    }
}

// Rays that crossed would share a point, which could then come back to only one of them. This takes
// in the places where the planes of different turns cross, or those of a fan meet.
static void test_rays_never_cross(void) {
    Random random = random_stream(3, "crossing");
    for (int round = 0; round < 200; round++) {
        Warp warp;
        random_warp(&warp, &random, COUNTS[round % 4], round % 3);
        for (int i = 0; i < 30; i++) {
            float depth = random_between(&random, 1, 40 * warp.count);
            vec3s point = glms_vec3_scale(random_direction(&random, 2), depth);
            g_assert_cmpfloat(
                glms_vec3_distance(warp_straighten(&warp, warp_bend(&warp, point)), point), <,
                1e-4 * depth);
            g_assert_cmpfloat(
                glms_vec3_distance(warp_bend(&warp, warp_straighten(&warp, point)), point), <,
                1e-4 * depth);
        }
    }
}

// At the corners of the settings' ranges, a middle plane that lay along a leg, or faced back down
// it, would fold space over itself.
static void test_every_turn_can_be_undone(void) {
    Random random = random_stream(5, "extremes");
    for (int corner = 0; corner < 4 * 3 * 2 * 3 * 3; corner++) {
        Turn turn = {20,
                     (float[]){5, 75, 90, SHARPEST_TURN}[corner % 4],
                     30,
                     (float[]){0, 4, 40}[corner / 4 % 3],
                     corner / 24 % 3,
                     corner / 12 % 2,
                     (float[]){0.25f, 1, 4}[corner / 72]};
        Warp warp;
        warp_from_turns(&warp, &(Turns){{turn}, 1}, (Viewpoint){0}, OPTICS, true);
        g_assert_true(glms_vec3_eqv(warp_straighten(&warp, XYZ(0, 0, 1)), XYZ(0, 0, 1)));
        for (int i = 0; i < 30; i++) {
            vec3s point =
                glms_vec3_scale(random_direction(&random, 1), random_between(&random, 1, 60));
            g_assert_cmpfloat(
                glms_vec3_distance(warp_straighten(&warp, warp_bend(&warp, point)), point), <,
                0.01);
        }
    }
}

static Bounds random_bounds(Random *random, float farthest) {
    mat4s turn = placement_tumbled(ORIGIN, 1, random);
    Bounds bounds = {random_direction(random, 1),
                     {glms_vec3(turn.col[0]), glms_vec3(turn.col[1]), glms_vec3(turn.col[2])}};
    bounds.centre = glms_vec3_scale(bounds.centre, random_between(random, 0, farthest));
    for (int k = 0; k < 3; k++)
        bounds.half.raw[k] = exp(random_between(random, -4, 3));
    bounds.radius = glms_vec3_norm(bounds.half) * (float)random_between(random, 0.7, 1);
    return bounds;
}

static vec3s stretched(const Warp *warp, const Bounds *bounds, vec3s point) {
    Stretch stretch = warp_stretch(warp, bounds);
    vec4s moved = glms_mat4_mulv(stretch.before, glms_vec4(point, 1));
    warp_straighten_by(warp, stretch.first, stretch.end, &moved, 1);
    return glms_vec3(glms_mat4_mulv(stretch.after, moved));
}

static void test_bounds_hold_their_points(void) {
    Random random = random_stream(4, "bounds");
    double growth = 0;
    for (int round = 0; round < 2000; round++) {
        Warp warp;
        random_warp(&warp, &random, COUNTS[round % 4], round % 3);
        Bounds world = random_bounds(&random, 35 * warp.count), warped = warp_bounds(&warp, &world);
        float rounding = 1e-5f * (1 + glms_vec3_norm(warped.centre));
        growth += warped.radius / world.radius / 2000;
        for (int i = 0; i < 40; i++) {
            vec3s place = glms_vec3_clamp(
                      random_point(&random, (Box){XYZ(-2, -2, -2), XYZ(2, 2, 2)}), -1, 1),
                  point = world.centre;
            for (int k = 0; k < 3; k++)
                point = glms_vec3_muladds(world.axes[k], place.raw[k] * world.half.raw[k], point);
            if (glms_vec3_distance(point, world.centre) > world.radius)
                continue;
            vec3s straight = warp_straighten(&warp, point);
            vec3s offset = glms_vec3_sub(straight, warped.centre);
            g_assert_cmpfloat(glms_vec3_distance(stretched(&warp, &world, point), straight), <=,
                              rounding);
            g_assert_cmpfloat(glms_vec3_norm(offset), <=, warped.radius + rounding);
            for (int k = 0; k < 3; k++)
                g_assert_cmpfloat(fabsf(glms_vec3_dot(offset, warped.axes[k])), <=,
                                  warped.half.raw[k] + rounding);
        }
    }
    g_assert_cmpfloat(growth, <, 1.4);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/warp/projection-inverts-tracing", test_projection_inverts_tracing);
    g_test_add_func("/warp/bezier-rays", test_bezier_rays);
    g_test_add_func("/warp/middle-ray", test_middle_ray_turns_as_told);
    g_test_add_func("/warp/c1", test_rays_are_c1);
    g_test_add_func("/warp/never-cross", test_rays_never_cross);
    g_test_add_func("/warp/extremes", test_every_turn_can_be_undone);
    g_test_add_func("/warp/bounds", test_bounds_hold_their_points);
    return g_test_run();
}
