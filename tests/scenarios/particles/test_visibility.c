#include "scenarios/particles/generated.h"
#include "scenarios/particles/visibility.h"
#include "tests/scenarios/particles/fixtures.h"

static Particles *spheres_of(const vec4s *spheres, int count) {
    return particles_new(g_memdup2(spheres, sizeof *spheres * count), count);
}

// Three spheres of radius r about a point at the distance 1 close the gap between them at r = 1.
// From far away, a sphere behind the gap is hidden from there on, and not a moment before.
static void a_pinhole_counts(void) {
    for (int closed = 0; closed < 2; closed++) {
        float radius = closed ? 1.001f : 0.999f;
        vec4s spheres[4] = {[3] = {{0.05f, 0, -5, 0.2f}}};
        for (int i = 0; i < 3; i++)
            spheres[i] = (vec4s){{circle_point(i / 3.0).x, circle_point(i / 3.0).y, 0, radius}};
        g_autoptr(Particles) three = spheres_of(spheres, 3);
        g_autoptr(Particles) four = spheres_of(spheres, 4);
        g_assert_true(silhouettes_agree(three, four, XYZ(0, 0, 500)) == closed);
        g_assert_true(silhouettes_agree(four, three, XYZ(0, 0, 500)) == closed);
    }
}

static void a_sphere_alone_in_front_or_behind(void) {
    const vec4s spheres[] = {{{0, 0, 0, 2}}, {{0, 0, 3, 1}}};
    g_autoptr(Particles) one = spheres_of(spheres, 1);
    g_autoptr(Particles) two = spheres_of(spheres, 2);
    g_assert_true(silhouettes_agree(one, two, XYZ(0, 0, 900)));
    g_assert_false(silhouettes_agree(one, two, XYZ(900, 0, 0)));
    g_assert_cmpfloat_with_epsilon(visible_difference(one, two, XYZ(0, 0, 900)), 0.25, 0.01);
    g_assert_cmpfloat(visible_difference(one, two, XYZ(0, 0, -900)), ==, 0);
}

static bool blocks(const Particles *particles, vec3s eye, vec3s direction) {
    for (int i = 0; i < particles->count; i++) {
        vec3s offset = glms_vec3_sub(glms_vec3(particles->spheres[i]), eye);
        if (glms_vec3_norm(glms_vec3_cross(offset, direction)) < particles->spheres[i].w)
            return true;
    }
    return false;
}

// Rays can miss a tiny gap, but must never find one where the silhouettes are said to agree.
static void rays_agree_on_lattices(void) {
    static const char *const interiors[] = {LATTICE_INTERIORS};
    g_autoptr(Scene) hollow = scene_of("scenario=particles particles.set=lattice");
    Random random = random_stream(1, "test");
    int agreeing = 0, disagreeing = 0, confirmed = 0;
    for (int view = 0; view < 45; view++) {
        g_autoptr(Scene) other =
            scene_of("scenario=particles particles.set=lattice particles.interior=%s",
                     interiors[1 + view % 9]);
        double around = random_between(&random, 10, 40);
        vec3s eye = orbit_eye(hollow, around, random_between(&random, 10, 40));
        bool differ = false;
        for (int ray = 0; !differ && ray < 8000; ray++) {
            vec3s aim = random_point(&random, (Box){XYZ(-30, -30, -30), XYZ(30, 30, 30)});
            vec3s direction = direction_of(glms_vec3_sub(aim, eye));
            differ = !blocks(shown(hollow), eye, direction) && blocks(shown(other), eye, direction);
        }
        bool agree = silhouettes_agree(shown(hollow), shown(other), eye);
        g_assert_false(agree && differ);
        agreeing += agree;
        disagreeing += !agree;
        confirmed += differ;
    }
    g_assert_cmpint(agreeing, >=, 10);
    g_assert_cmpint(disagreeing, >=, 10);
    g_assert_cmpint(confirmed, >=, 0.7 * disagreeing);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/visibility/pinhole", a_pinhole_counts);
    g_test_add_func("/visibility/alone", a_sphere_alone_in_front_or_behind);
    g_test_add_func("/visibility/rays", rays_agree_on_lattices);
    return g_test_run();
}
