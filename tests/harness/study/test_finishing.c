// If `check` passes, the run finishes.
#include "tests/harness/desk.h"

#include <signal.h>

static Outcome pilot(const char *name) {
    g_autofree char *database = g_strconcat(name, ".db", NULL);
    return run_program("sightline", "pilot", name, "--db", database, "--size", "32x32");
}

static void assert_refused(const char *text, const char *cause) {
    g_auto(Outcome) check = run_program("sightline", "check", scratch_file("refused.yaml", text));
    g_assert_cmpint(check.status, ==, 2);
    assert_contains(check.err, cause);
    assert_contains(check.err, "refused.yaml");
}

#define TRACKING "camera: curved, bend.constructor: tracking, "

static void test_refusals(void) {
    assert_refused("settings: {abstract.objects: 10, shading: ambient-occlusion, bake.cells: 100, "
                   "bake.samples: 2, light.match_luminance: true, light.exposure: 100, "
                   "light.sky: 0, light.key: 0, light.lamp: 0.01, light.diffusion: 1}",
                   "no exposure");
    assert_refused("settings: {scenario: particles, particles.set: lattice, particles.side: 4, "
                   "tasks: [same-different], shading: ambient-occlusion, bake.samples: 4, "
                   "bake.compression: pca, bake.error: 0.001}",
                   "PCA cannot reach");
    assert_refused("settings: {" TRACKING "tracking.target: nothing}", "no object \"nothing\"");
}

// The seed decides the first object's shape, and so its name.
static void test_other_scenes(void) {
    scratch_file("track.yaml",
                 "participants: 2\nrepetitions: 4\nsettings: {" TRACKING "tracking.target: box-0}");
    g_auto(Outcome) outcome = pilot("track.yaml");
    g_assert_cmpint(outcome.status, ==, 0);
    assert_contains(outcome.err, "another takes its place");
    g_assert_cmpstr(query(scratch_path("track.yaml.db"),
                          "SELECT status, count(*), count(DISTINCT seed), max(attempt) FROM trials "
                          "GROUP BY status"),
                    ==, "answered|8|4|4");
    scratch_file("track.yaml",
                 "participants: 2\nrepetitions: 5\nsettings: {" TRACKING "tracking.target: box-0}");
    must_run("sightline", "correct", "track.yaml", "--db", "track.yaml.db", "--reason", "more");
}

#define BAKED                                                                                      \
    "settings: {abstract.objects: 5, shading: ambient-occlusion, bake.cells: 100, bake.samples: 1"

static void test_resuming_with_bake_file(void) {
    scratch_file("baked.yaml", "participants: 1\n" BAKED "}");
    g_auto(Outcome) planned = pilot("baked.yaml");
    must_run("sightline", "bake", "--set", "abstract.objects=5", "--set",
             "shading=ambient-occlusion", "--set", "bake.cells=100", "--set", "bake.samples=1",
             "--set", query(scratch_path("baked.yaml.db"), "SELECT 'seed=' || seed FROM trials"),
             "--out", "light.bake");
    scratch_file("baked.yaml", "participants: 1\n" BAKED ", bake.file: light.bake}");
    desk_open();
    for (int i = 0; i < 2; i++) {
        desk_start("run baked.yaml --db baked.db --participant A --size 320x240 --verbose");
        desk_go_to("stimulus");
        desk_finish(SIGKILL);
    }
    desk_close();
    g_assert_cmpstr(
        query(scratch_path("baked.db"), "SELECT count(*), count(DISTINCT seed) FROM trials"), ==,
        "2|1");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/finishing/refusals", test_refusals);
    g_test_add_func("/finishing/other-scenes", test_other_scenes);
    g_test_add_func("/finishing/resuming-with-bake-file", test_resuming_with_bake_file);
    return g_test_run();
}
