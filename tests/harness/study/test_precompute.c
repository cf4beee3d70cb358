// Whatever a participant does, no trial may find its light missing from the cache.
#include "harness/study/precompute.h"
#include "harness/study/study.h"
#include "shaders/bake_units.h"
#include "tests/support/support.h"
#include "trials/session/session.h"

#include <math.h>

#define CHEAP "bake.cells: 100, bake.samples: 1, abstract.objects: 5"

static Study *open_study(const char *name, const char *text) {
    g_autoptr(GError) error = NULL;
    Study *study = study_open_checked(scratch_file(name, text), &error);
    g_assert_no_error(error);
    return study;
}

// Gives the number of portions that the trial needs.
static int assert_ready(const Trial *trial) {
    if (!shading_is_baked(trial->settings))
        return 0;
    g_autoptr(GArray) portions = bake_units_shown(trial->scene);
    for (guint i = 0; i < portions->len; i++) {
        BakeStore bake_store = {0};
        g_assert_true(bake_unit(&bake_store, g_array_index(portions, BakeUnit, i), trial->settings,
                                &(BakeSummary){0}, NULL));
        g_assert_false(bake_store.baked);
    }
    return (int)portions->len;
}

// One sitting with random answers, which may be interrupted. Gives whether the run is over.
static bool sit(const SessionDescription *description, Random *random, int *needed) {
    g_autoptr(GError) error = NULL;
    Progress *progress = session_foresee(description, &error);
    g_assert_true(progress && precompute_run(progress, &error));
    progress_free(progress);
    g_autoptr(Session) session = session_new(description, &error);
    for (const SessionEvent *event; (event = session_event(session))->kind != SESSION_EVENT_DONE;) {
        if (event->kind == SESSION_EVENT_SCREEN) {
            Reply reply = {.button = random_chance(random, 0.4) ? event->onward_button : 0};
            g_assert_true(session_reply(session, &reply, 1, &error));
            continue;
        }
        *needed += assert_ready(event->trial);
        g_autoptr(Trace) trace = trace_new(64, 64, 0);
        Reply reply = {.number = random_below(random, 2), .option_count = 1};
        TrialStatus status = random_chance(random, 0.15) ? TRIAL_ABORTED : TRIAL_ANSWERED;
        g_assert_true(session_end_trial(session, &(Ending){status, &reply, 1, 1, trace}, &error));
    }
    return session_finished(session);
}

static void take_part(const char *name, const char *text, int least_needed) {
    g_autoptr(Study) study = open_study(name, text);
    g_autofree char *database = g_strconcat(scratch_path(name), ".db", NULL);
    Random random = random_stream(1, name);
    int needed = 0;
    for (const char *const *person = CHOICES("A", "B"); *person; person++) {
        SessionDescription description = {
            study->protocol, study->record, database, *person, {1, 1}};
        while (!sit(&description, &random, &needed))
            continue;
    }
    g_assert_cmpint(needed, >=, least_needed);
}

static void test_practice_and_interruptions(void) {
    take_part("practice.yaml",
              "title: T\nparticipants: 2\nrepetitions: 2\n"
              "settings: {" CHEAP ", training.trials: 3, training.scenes: 5}\n"
              "factors:\n  shading:\n"
              "    a: {shading: ambient-occlusion}\n"
              "    b: {shading: diffuse-interreflection}\n",
              8);
}

static void test_practice_list(void) {
    scratch_file("practice.csv", "abstract.objects\n5\n6\n7\n8\n9\n");
    take_part("listed.yaml",
              "title: T\nparticipants: 2\npractice_list: practice.csv\n"
              "settings: {" CHEAP ", training.trials: 2, training.scenes: 3}\n"
              "factors:\n  shading:\n"
              "    a: {shading: ambient-occlusion}\n"
              "    b: {shading: diffuse-interreflection}\n",
              8);
}

static void test_staircase(void) {
    take_part("staircase.yaml",
              "title: T\nparticipants: 2\nsettings: {" CHEAP ", shading: ambient-occlusion}\n"
              "staircases:\n"
              "  sky: {setting: light.sky, start: 1, step: 0.25, down: 1, trials: 4}\n",
              8);
}

static void test_pairs(void) {
    take_part("pairs.yaml",
              "title: T\nparticipants: 2\nrepetitions: 3\n"
              "settings: {scenario: particles, particles.set: lattice, tasks: [same-different],\n"
              "  shading: ambient-occlusion, bake.samples: 1}\n",
              6);
}

static void test_bake_command(void) {
    const char *path =
        scratch_file("whole.yaml", "title: T\nseed: 9\nparticipants: 2\nrepetitions: 2\n"
                                   "settings: {" CHEAP "}\n"
                                   "factors:\n  shading:\n"
                                   "    a: {shading: phong}\n"
                                   "    b: {shading: ambient-occlusion}\n");
    g_autofree char *first = output_of("sightline", "bake", path, "--participants", "1");
    assert_contains(first, "scenes: 2\nbaked: 2\nready_before: 0\n");
    g_autofree char *second = output_of("sightline", "bake", path);
    assert_contains(second, "scenes: 4\nbaked: 2\nready_before: 2\n");
}

static void assert_check_fails(const char *path, const char *cause, const char *remedy) {
    g_auto(Outcome) outcome = run_program("sightline", "check", path);
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, "given.yaml:3: bake.file ");
    assert_contains(outcome.err, "light.bake");
    assert_contains(outcome.err, cause);
    assert_contains(outcome.err, remedy);
}

static void bake_seed(const char *seed, const char *out) {
    must_run("sightline", "bake", "--set", "bake.cells=100", "--set", "bake.samples=1", "--set",
             "abstract.objects=5", "--set", seed, "--out", out);
}

static void test_check_reads_bake_file(void) {
    scratch_file("seeds.csv", "seed,shading\n1,diffuse-interreflection\n2,diffuse-interreflection\n"
                              "3,phong\n");
    const char *path = scratch_file("given.yaml", "title: T\ntrial_list: seeds.csv\n"
                                                  "settings: {" CHEAP ", bake.file: light.bake}\n");
    assert_check_fails(path, "does not exist", "Paths are relative to");
    scratch_file("light.bake", "some text");
    assert_check_fails(path, "not a file of baked light", "sightline bake --out");
    bake_seed("seed=1", "light.bake");
    assert_check_fails(path, "stale or incomplete", "seed 2.");
    bake_seed("seed=2", "second.bake");
    must_run("sh", "-c", "cat second.bake >> light.bake");
    must_run("sightline", "check", path);
    must_run("truncate", "-s", "-1", "light.bake");
    assert_check_fails(path, "damaged", "bake it again");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/precompute/practice-and-interruptions", test_practice_and_interruptions);
    g_test_add_func("/precompute/practice-list", test_practice_list);
    g_test_add_func("/precompute/staircase", test_staircase);
    g_test_add_func("/precompute/pairs", test_pairs);
    g_test_add_func("/precompute/bake-command", test_bake_command);
    g_test_add_func("/precompute/check-reads-bake-file", test_check_reads_bake_file);
    return g_test_run();
}
