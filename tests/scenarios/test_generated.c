// Panels, the vehicle, and what all generated scenes have in common.
#include "tests/scenarios/fixtures.h"
#include "tests/support/bytes.h"

static void panels_stay_in_view_and_apart(void) {
    const char *shapes[] = {"panels.shape=boxes", "panels.shape=panels"};
    for (int round = 0; round < 20; round++) {
        g_autoptr(Scene) scene = seeded_scene(round, "scenario=panels", shapes[round % 2]);
        scene_set_time(scene, round * 1.7);
        for (int i = 0; i < scene->object_count; i++) {
            const SceneObject *object = &scene->objects[i];
            g_assert_true(object->kind && object->moves && object->opacity < 1);
            vec3s centre = scene_object_centre(object);
            for (int v = 0; v < object->mesh->vertex_count; v++) {
                vec3s corner = world_vertex(object, v);
                g_assert_true(in_view(scene, scene->start, corner));
                vec3s direction = glms_vec3_normalize(glms_vec3_sub(corner, centre));
                for (int other = 0; other < scene->object_count; other++)
                    g_assert_true(other == i ||
                                  scene_object_hit(&scene->objects[other], centre, direction) >
                                      glms_vec3_distance(centre, corner));
            }
        }
    }
}

static void panels_depend_on_the_time_alone(void) {
    g_autoptr(Scene) first = make_scene("scenario=panels", "panels.count=10000");
    g_autoptr(Scene) second = make_scene("scenario=panels", "panels.count=10000");
    scene_set_time(first, 9);
    g_assert_cmpfloat(first->objects[7].transform.m30, !=, second->objects[7].transform.m30);
    scene_set_time(first, 2);
    scene_set_time(second, 2);
    for (int i = 0; i < 10000; i++)
        g_assert_cmpmem(&first->objects[i].transform, sizeof(mat4s), &second->objects[i].transform,
                        sizeof(mat4s));
    g_autoptr(Scene) still = make_scene("scenario=panels", "panels.speed=0");
    g_assert_true(!still->animate && !still->objects[0].moves);
    assert_refused("panels.count is only 36", "scenario=panels", "panels.targets=37");
}

static void vehicle_holds_its_parts(void) {
    g_autoptr(Scene) scene = make_scene("scenario=vehicle");
    g_assert_cmpint(count_triangles(scene), >=, 115000);
    g_assert_cmpint(count_targets(scene), ==, 1 + 3 + 1 + 4);
    const SceneObject *body = find_object(scene, "body"), *windows = find_object(scene, "windows");
    const char *const *names = CHOICES("engine", "radiator", "battery", "seat-left", "seat-rear",
                                       "steering-wheel", "dashboard", "fuel-tank", "suitcase");
    for (; *names; names++) {
        const SceneObject *part = find_object(scene, *names);
        g_assert_nonnull(part->kind);
        for (int v = 0; v < part->mesh->vertex_count; v += 149)
            if (isinf(scene_object_hit(windows, world_vertex(part, v), Y_AXIS)) &&
                isinf(scene_object_hit(body, world_vertex(part, v), Y_AXIS)))
                g_error("%s sticks out of the body", *names);
    }
}

static void assert_hash(const char *expected, const char *const *assignments) {
    g_autoptr(Scene) scene = seeded_scene_from(2007, assignments);
    scene_set_time(scene, 12.5);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < scene->object_count; i++) {
        const SceneObject *object = &scene->objects[i];
        g_assert_true(g_hash_table_add(names, object->name));
        g_assert_false(placement_mirrors(object->transform));
        g_checksum_update(sum, (const guchar *)object->name, -1);
        for (int column = 0; column < 4; column++)
            checksum_add_floats(sum, object->transform.raw[column], 4);
        checksum_add_floats(sum, object->colour.raw, 3);
        checksum_add_floats(sum, (float[]){object->target, object->region}, 2);
        for (int v = 0; v < object->mesh->vertex_count; v++)
            checksum_add_floats(sum, object->mesh->vertices[v].position.raw, 3);
    }
    g_autofree char *hash = g_strndup(g_checksum_get_string(sum), 16);
    g_assert_cmpstr(hash, ==, expected);
}

// A new hash means that recorded trials no longer replay on the scenes that people saw.
static void seeds_give_the_same_scenes_everywhere(void) {
    assert_hash("9f16b1eb4ad55909", CHOICES("scenario=abstract"));
    assert_hash("6b3833e3d868ed0f", CHOICES("abstract.pattern=random"));
    assert_hash("d72e23821a1db5ee", CHOICES("objects.target_period=5"));
    assert_hash("6e8c32223a62b432", CHOICES("scenario=walkthrough"));
    assert_hash("7d492258622df514", CHOICES("scenario=panels"));
    assert_hash("70c3ba6e8f942250", CHOICES("scenario=vehicle"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/generated/panels-placed", panels_stay_in_view_and_apart);
    g_test_add_func("/generated/panels-time", panels_depend_on_the_time_alone);
    g_test_add_func("/generated/vehicle", vehicle_holds_its_parts);
    g_test_add_func("/generated/determinism", seeds_give_the_same_scenes_everywhere);
    return g_test_run();
}
