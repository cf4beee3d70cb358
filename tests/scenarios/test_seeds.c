#include "scenarios/volume/block.h"
#include "tests/scenarios/landscapes.h"
#include "tests/support/bytes.h"

static void assert_fingerprint(const char *assignments, const char *expected) {
    g_autoptr(Scene) scene = rig_scene(rig_settings("seed=5 %s", assignments));
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    scene_set_time(scene, 12.5);
    checksum_add_floats(
        sum, scene->navigation == NAVIGATION_ORBIT ? scene->centre.raw : scene->start.position.raw,
        3);
    for (const SceneObject *object = scene->objects;
         object && object < scene->objects + scene->object_count; object++) {
        for (int column = 0; column < 4; column++)
            checksum_add_floats(sum, object->transform.raw[column], 4);
        checksum_add_floats(sum, object->colour.raw, 3);
        for (int i = 0; i < object->mesh->vertex_count; i++) {
            checksum_add_floats(sum, object->mesh->vertices[i].position.raw, 3);
            g_checksum_update(sum, object->mesh->vertices[i].colour, 3);
        }
    }
    if (scene_volume(scene))
        checksum_add_floats(sum, scene_volume(scene)->samples,
                            volume_sample_count(scene_volume(scene)));
    g_assert_cmpstr(g_checksum_get_string(sum), ==, expected);
}

// A stored trial is replayed from its seed, so these may change only on purpose.
static void test_same_on_every_machine(void) {
    assert_fingerprint("scenario=city city.ride=true", "b7f01017c24285460b0241439052c4c4");
    assert_fingerprint("scenario=canyon canyon.triangles=10000",
                       "aa0e7dc17b05f327460a2185e16388b2");
    assert_fingerprint("scenario=volume volume.size=32", "9067db9b2d9c4c693330c8b952f4af35");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/seeds/same-on-every-machine", test_same_on_every_machine);
    return rig_run();
}
