#include "scenarios/modelling/shapes.h"
#include "tests/scenarios/fixtures.h"

static void circle_matches_library(void) {
    for (int i = -3000; i <= 3000; i++) {
        vec2s point = circle_point(i / 1000.0);
        g_assert_cmpfloat_with_epsilon(point.x, cos(2 * M_PI * i / 1000), 1e-7);
        g_assert_cmpfloat_with_epsilon(point.y, sin(2 * M_PI * i / 1000), 1e-7);
    }
}

static void placement_matches_library(void) {
    vec3s axis = glms_vec3_normalize(XYZ(1, -2, 3)), position = XYZ(4, 5, 6);
    mat4s ours = placement_at(position, axis, 0.3, 2);
    mat4s theirs =
        glms_scale_uni(glms_rotate(glms_translate_make(position), 0.6f * GLM_PIf, axis), 2);
    for (int i = 0; i < 16; i++)
        g_assert_cmpfloat_with_epsilon(ours.raw[i / 4][i % 4], theirs.raw[i / 4][i % 4], 1e-5);
}

// The shapes stand away from the origin, where the volume comes out right only if the surface is
// closed and wound outwards.
static void assert_solid(Builder *builder, double expected_volume) {
    g_autoptr(Mesh) mesh = builder_finish(builder);
    double volume = 0;
    for (int i = 0; i < mesh->triangle_count; i++) {
        Vertex a = mesh->vertices[mesh->indices[3 * i]];
        vec3s b = mesh->vertices[mesh->indices[3 * i + 1]].position;
        vec3s c = mesh->vertices[mesh->indices[3 * i + 2]].position;
        volume += glms_vec3_dot(a.position, glms_vec3_cross(b, c)) / 6;
        vec3s face = glms_vec3_cross(glms_vec3_sub(b, a.position), glms_vec3_sub(c, a.position));
        g_assert_cmpfloat(glms_vec3_dot(direction_of(face), a.normal), >, 0.9);
    }
    g_assert_cmpfloat_with_epsilon(volume / expected_volume, 1, 0.03);
}

static void solids_have_their_volumes(void) {
    const vec3s at = XYZ(5, 7, -6), end = XYZ(6, 9, -4); // 3 apart
    const double volumes[] = {6,
                              8 * M_PI,
                              7 * M_PI,
                              M_PI,
                              (3 + 4.0 / 3) * M_PI,
                              M_PI * M_PI,
                              6 + 11 + 1.5 * M_PI + M_PI / 6};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(volumes); i++) {
        Builder builder = builder_start(64);
        builder.placement.m00 = i % 2 ? -1 : 1;
        size_t shape = i / 2;
        if (shape == 0)
            shape_box(&builder, at, XYZ(1, 2, 3));
        else if (shape == 1)
            shape_ellipsoid(&builder, at, XYZ(1, 2, 3));
        else if (shape <= 3)
            shape_rod(&builder, at, end, 1, shape == 2 ? 2 : 0);
        else if (shape == 4)
            shape_limb(&builder, at, end, 1, 1);
        else if (shape == 5)
            shape_torus(&builder, at, end, 2, 0.5f);
        else
            shape_rounded_box(&builder, at, XYZ(2, 3, 4), 0.5f);
        assert_solid(&builder, volumes[shape]);
    }
}

static void rays_hit_a_stretched_box(void) {
    Builder builder = builder_start(0);
    shape_box(&builder, ORIGIN, XYZ(2, 2, 2));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    g_autoptr(Scene) scene = scene_new();
    SceneObject *box = scene_add(scene, mesh, "box", "box");
    // Turned by a right angle, its half sides are 3, 2 and 1.
    box->transform = glms_scale(placement_at(XYZ(10, 0, 0), Y_AXIS, 0.25, 1), XYZ(1, 2, 3));
    g_assert_cmpfloat_with_epsilon(scene_object_hit(box, ORIGIN, X_AXIS), 7, 1e-5);
    g_assert_cmpfloat_with_epsilon(scene_object_hit(box, XYZ(10, 0, 0), Y_AXIS), 2, 1e-5);
    g_assert_true(isinf(scene_object_hit(box, XYZ(0, 0, 1.1f), X_AXIS)));
    g_assert_true(isinf(scene_object_hit(box, XYZ(14, 0, 0), X_AXIS)));
    g_assert_cmpfloat(scene_object_centre(box).x, ==, 10);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/shapes/circle", circle_matches_library);
    g_test_add_func("/shapes/placement", placement_matches_library);
    g_test_add_func("/shapes/volumes", solids_have_their_volumes);
    g_test_add_func("/shapes/rays", rays_hit_a_stretched_box);
    return g_test_run();
}
