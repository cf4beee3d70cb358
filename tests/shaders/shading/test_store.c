// Files of baked light, the cache, and the bake command.
#include "base/io/path.h"
#include "shaders/shading/grids/mesh_light.h"
#include "tests/shaders/shading/samples.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <utime.h>

static GBytes *bytes_of(const char *path) {
    char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    return g_bytes_new_take(bytes, size);
}

static bool finds(void *bytes, size_t size, const BakeKey *key, GError **error) {
    FILE *file = fmemopen(bytes, size, "rb");
    g_autoptr(GBytes) payload = NULL;
    record_find_in(file, "file", key, &payload, error);
    fclose(file);
    return payload != NULL;
}

static void test_any_damage_is_found(void) {
    BakeKey key = {{1, 2, 3}};
    g_assert_true(record_write(scratch_path("record"), &key, "some light", 10, NULL));
    size_t size = 0;
    g_autofree uint8_t *bytes = g_bytes_unref_to_data(bytes_of(scratch_path("record")), &size);
    g_assert_true(finds(bytes, size, &key, NULL));
    for (size_t i = 0; i < size; i++) {
        g_autoptr(GError) flipped = NULL;
        g_autoptr(GError) cut = NULL;
        bytes[i] ^= 4;
        g_assert_false(finds(bytes, size, &key, &flipped));
        bytes[i] ^= 4;
        assert_contains(flipped->message, i >= 12 && i < 16 ? "version" : "damaged");
        g_assert_false(finds(bytes, MAX(i, 1), &key, &cut));
        assert_contains(cut->message, "damaged");
    }
}

static bool is_baked_anew(Scene *scene, const char *assignments) {
    g_autofree char *all = g_strconcat(BOUNCES "bake.cells=100 bake.samples=2 ", assignments, NULL);
    g_autoptr(Settings) settings = rig_settings(all);
    BakeStore bake_store = {0};
    if (scene->object_count)
        mesh_light_free(mesh_light_obtain(&bake_store, scene, settings, NULL));
    else
        textures_free(particle_light_obtain(&bake_store, scene_particles(scene)->shown[0], 0,
                                            settings, NULL));
    return bake_store.baked;
}

static void test_keys(void) {
    g_autoptr(Scene) meshes = rig_scene("abstract.objects=5");
    g_autoptr(Particles) cloud = sample_cloud(5, 3, 1);
    g_autoptr(Scene) spheres = particle_scene(cloud);
    Scene *scenes[] = {meshes, spheres};
    for (int i = 0; i < 2; i++) {
        for (const char *const *change = CHOICES(
                 "", OCCLUSION, "light.key=0.1", "light.sky=0.5", "light.lamp=0.1",
                 "light.azimuth=1", "light.sky_gradient=0", "bake.samples=3", "bake.bounces=2");
             *change; change++)
            g_assert_true(is_baked_anew(scenes[i], *change));
        g_assert_false(is_baked_anew(scenes[i], "light.exposure=2 light.specular=1 camera=curved"));
    }
    g_assert_true(is_baked_anew(spheres, "bake.reflectance=0.5"));
    g_assert_true(is_baked_anew(spheres, "bake.compression=vq"));
    cloud->spheres[4].w *= 1.0001f;
    g_assert_true(is_baked_anew(spheres, ""));
    meshes->objects[4].colour.y /= 2;
    g_assert_true(is_baked_anew(meshes, ""));
    meshes->objects[4].transform.m30 += 0.01f;
    g_assert_true(is_baked_anew(meshes, ""));
    meshes->objects[4].mesh->vertices[1].position.x *= 0.99f;
    meshes->objects[4].mesh->vertices[1].position.y *= 0.99f;
    g_assert_true(is_baked_anew(meshes, ""));
}

static bool stop_when_spent(void *reports_left, G_GNUC_UNUSED double fraction) {
    return --*(int *)reports_left > 0;
}

static void test_resume(void) {
    g_autoptr(Particles) cloud = sample_cloud(40, 4, 2);
    g_autoptr(Settings) settings = rig_settings(BOUNCES "bake.samples=6");
    g_autoptr(Textures) unbroken = sample_bake(cloud, BOUNCES "bake.samples=6");
    g_autoptr(Textures) textures = NULL;
    int stops = 0;
    for (; !textures; stops++) {
        g_autoptr(GError) error = NULL;
        BakeStore bake_store = {scratch_path("resumed"), true, stop_when_spent, &(int){1}};
        textures = particle_light_obtain(&bake_store, cloud, 0, settings, &error);
        g_assert_cmpint(bake_store.resumed, ==, stops > 0);
        g_assert_cmpint(stops, <, 10);
    }
    g_assert_cmpint(stops, >, 3);
    g_assert_true(same_textures(textures, unbroken));
    g_auto(GStrv) left = path_list_stems(scratch_path("resumed"), "");
    g_assert_cmpuint(g_strv_length(left), ==, 1);
}

#define BLOCK                                                                                      \
    "--set", "scenario=particles", "--set", "particles.count=60", "--set", "particles.frames=3",   \
        "--set", "bake.samples=3", "--set", "shading=diffuse-interreflection"

static void assert_view_fails(const char *file, const char *more, const char *cause) {
    g_autofree char *given = g_strconcat("bake.file=", file, NULL);
    g_auto(Outcome) outcome = run_program("sightline", "view", BLOCK, "--set", given, "--set", more,
                                          "--size", "32x32", "--out", "failed.png");
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, cause);
}

static void test_frames_bake_apart(void) {
    g_autofree char *report =
        output_of("sightline", "bake", BLOCK, "--frames", "all", "--out", "all");
    assert_contains(report, "frame: 2\nparticles: 60\nstate: baked\n");
    g_mkdir(scratch_path("parts"), 0777);
    must_run("sightline", "bake", BLOCK, "--frames", "0,1", "--out", "parts/a.bake");
    assert_view_fails("parts", "particles.rate=1", "nothing in it was baked for frame 2");
    must_run("sightline", "bake", BLOCK, "--frames", "2-2", "--out", "parts/b.bake");
    g_assert_false(g_file_test(scratch_path("all.parts"), G_FILE_TEST_EXISTS));
    must_run("sh", "-c", "cat parts/*.bake | cmp - all");
    scratch_file("parts/._a.bake", "Mac OS X attributes");
    must_run("sightline", "view", BLOCK, "--set", "bake.file=parts", "--set", "particles.rate=1",
             "--size", "32x32", "--out", "played.png");
    assert_view_fails("all", "light.key=0.1", "stale");
    must_run("sh", "-c", "head -c 5000 all > cut");
    assert_view_fails("cut", "seed=1", "damaged");
}

// A bake that does not fit the disk leaves the earlier file, and no draft.
static void test_full_disk(void) {
    BakeKey key = {{1}};
    const char *path = scratch_file("full/kept.bake", "earlier");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    static const char payload[1 << 16];
    // The small one fails only when its buffer is flushed.
    for (size_t size = 16; size <= sizeof payload; size <<= 12) {
        g_autoptr(GError) error = NULL;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
        bool written = record_write(path, &key, payload, size, &error);
        setrlimit(RLIMIT_FSIZE, &usual);
        g_assert_false(written);
        assert_contains(error->message, g_strerror(EFBIG));
        g_autofree char *kept = read_file(path);
        g_auto(GStrv) left = path_list_stems(scratch_path("full"), "");
        g_assert_cmpstr(kept, ==, "earlier");
        g_assert_cmpuint(g_strv_length(left), ==, 1);
    }
    signal(SIGXFSZ, SIG_DFL);
}

static void test_bad_commands(void) {
    const char *const cases[][3] = {
        {"--frames", "3", "The frames here are 0-2"},
        {"--frames", "2-1", "cannot be"},
        {"--frames", "", "cannot be"},
        {"--frames", "1,,2", "cannot be"},
        {"--set", "shading=phong", "nothing to bake"},
        {"--out", "no/such/folder", "its folder"},
        {"--out", ".", "not a plain file"},
        {"--participants", "2", "needs a STUDY"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome = run_program("sightline", "bake", BLOCK, cases[i][0], cases[i][1]);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, cases[i][2]);
    }
}

static void test_data_is_not_overwritten(void) {
    const char *text = "x,y,z\n0,0,0\n1,0,0\n", *path = scratch_file("data.csv", text);
    g_auto(Outcome) outcome = run_program("sightline", "bake", "--set", "scenario=particles",
                                          "--set", "particles.file=data.csv", "--out", path);
    assert_contains(outcome.err, "is read from this file");
    g_autofree char *kept = read_file(path);
    g_assert_cmpstr(kept, ==, text);
}

static void test_interrupt(void) {
    const char *out = scratch_path("interrupted");
    const char *arguments[] = {program_path("sightline"),
                               "bake",
                               BLOCK,
                               "--set",
                               "particles.count=600",
                               "--set",
                               "bake.bounces=12",
                               "--frames",
                               "0",
                               "--out",
                               out,
                               NULL};
    GPid child = 0;
    int messages = -1, status = 0;
    g_assert_true(g_spawn_async_with_pipes(NULL, (char **)arguments, NULL,
                                           G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                                           NULL, NULL, &child, NULL, NULL, &messages, NULL));
    g_assert_cmpint(read(messages, &(char){0}, 1), ==, 1); // the progress bar has begun
    kill(child, SIGINT);
    waitpid(child, &status, 0);
    close(messages);
    if (status == 0) {
        g_test_skip("the bake ended before the signal came");
        return;
    }
    g_assert_true(WIFEXITED(status) && WEXITSTATUS(status) == 1);
    g_assert_false(g_file_test(out, G_FILE_TEST_EXISTS));
    arguments[0] = "sightline";
    g_autofree char *report = output_of_arguments(arguments);
    assert_contains(report, "state: resumed");
}

static void test_cache_heals_and_ages(void) {
    g_autoptr(Particles) cloud = sample_cloud(3, 3, 9);
    g_autoptr(Settings) settings = rig_settings(OCCLUSION);
    BakeStore bake_store = {0};
    g_autoptr(Textures) first = particle_light_obtain(&bake_store, cloud, 0, settings, NULL);
    g_autofree char *path = store_path(&bake_store, &bake_store.last);
    g_assert_cmpint(truncate(path, 300), ==, 0);
    g_autoptr(Textures) second = particle_light_obtain(&bake_store, cloud, 0, settings, NULL);
    g_assert_true(bake_store.baked && same_textures(first, second));

    g_autofree char *other = g_build_filename(g_getenv("SIGHTLINE_CACHE"), "mine.bake", NULL);
    g_file_set_contents(other, "", 0, NULL);
    store_tidy();
    g_assert_true(g_file_test(path, G_FILE_TEST_EXISTS));
    g_utime(path, &(struct utimbuf){1, 1});
    g_utime(other, &(struct utimbuf){1, 1});
    store_tidy();
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    g_assert_true(g_file_test(other, G_FILE_TEST_EXISTS));

    g_autoptr(GError) error = NULL;
    g_assert_null(particle_light_obtain(&(BakeStore){other, true}, cloud, 0, settings, &error));
    assert_contains(error->message, "cannot be written");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/store/any-damage-is-found", test_any_damage_is_found);
    g_test_add_func("/store/keys", test_keys);
    g_test_add_func("/store/resume", test_resume);
    g_test_add_func("/store/frames-bake-apart", test_frames_bake_apart);
    g_test_add_func("/store/full-disk", test_full_disk);
    g_test_add_func("/store/bad-commands", test_bad_commands);
    g_test_add_func("/store/data-is-not-overwritten", test_data_is_not_overwritten);
    g_test_add_func("/store/interrupt", test_interrupt);
    g_test_add_func("/store/cache-heals-and-ages", test_cache_heals_and_ages);
    return rig_run();
}
