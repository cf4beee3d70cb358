#include "shaders/camera/bending/subdivision.h"
#include "tests/shaders/rig.h"

static vec3s corner_of(const Mesh *mesh, int triangle, int k) {
    return mesh->vertices[mesh->indices[3 * triangle + k % 3]].position;
}

// Signed, so that it also tells of a triangle that is turned over.
static double volume_of(const Mesh *mesh) {
    double volume = 0;
    for (int i = 0; i < mesh->triangle_count; i++)
        volume += glms_vec3_dot(corner_of(mesh, i, 0),
                                glms_vec3_cross(corner_of(mesh, i, 1), corner_of(mesh, i, 2))) /
                  6;
    return volume;
}

// Every edge is run as often each way, between the very same numbers.
static bool is_watertight(const Mesh *mesh) {
    uint64_t balance = 0;
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        uint64_t ends[2] = {0};
        for (int k = 0; k < 6; k++) {
            float coordinate = corner_of(mesh, i / 3, i + k / 3).raw[k % 3] + 0.0f;
            uint32_t bits = 0;
            memcpy(&bits, &coordinate, sizeof bits);
            ends[k / 3] = random_mix(ends[k / 3], bits);
        }
        balance += random_mix(ends[0], ends[1]) - random_mix(ends[1], ends[0]);
    }
    return balance == 0;
}

static void test_boxes_stay_whole(void) {
    Random random = random_stream(1, "boxes");
    g_autoptr(Scene) scene = rig_empty_scene();
    for (int round = 0; round < 60; round++) {
        vec3s size = random_point(&random, (Box){XYZ(0.1f, 0.1f, 0.1f), XYZ(12, 9, 3)});
        SceneObject *box = rig_add_box(scene, ORIGIN, size, X_AXIS);
        Fineness fineness = {random_between(&random, 0.7, 4), round % 2};
        if (round % 3)
            box->transform = placement_tumbled(ORIGIN, 1.5f, &random);
        g_autoptr(Mesh) fine = subdivide_object(box, fineness);
        g_assert_true(is_watertight(fine));
        g_assert_cmpfloat_with_epsilon(volume_of(fine) / (size.x * size.y * size.z), 1, 1e-4);
        g_assert_cmpfloat(fine->triangle_count, <, 12 + 2 * subdivision_cost(box, fineness) + 1);
        for (int i = 0; i < 3 * fine->triangle_count; i++) {
            vec3s edge = glms_mat4_mulv3(
                box->transform,
                glms_vec3_sub(corner_of(fine, i / 3, i), corner_of(fine, i / 3, i + 1)), 0);
            g_assert_cmpfloat(fineness.level ? hypotf(edge.x, edge.z) : glms_vec3_norm(edge), <=,
                              1.0001f * fineness.longest);
        }
    }
}

static void test_cuts_no_more_than_needed(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    SceneObject *wall = rig_add_box(scene, ORIGIN, XYZ(64, 50, 0.1f), X_AXIS);
    g_autoptr(Mesh) same = subdivide_object(wall, (Fineness){100});
    g_assert_true(same == wall->mesh);
    // Four long faces of 64 strips, and two ends.
    g_autoptr(Mesh) strips = subdivide_object(wall, (Fineness){1.01f, true});
    g_assert_cmpint(strips->triangle_count, <=, 4 * 64 * 4 + 4);
    wall->moves = true;
    g_autoptr(Mesh) squares = subdivide_object(wall, (Fineness){1.01f, true});
    g_assert_cmpint(squares->triangle_count, >, 2 * 64 * 50 * 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/subdivision/whole", test_boxes_stay_whole);
    g_test_add_func("/subdivision/few-cuts", test_cuts_no_more_than_needed);
    return rig_run();
}
