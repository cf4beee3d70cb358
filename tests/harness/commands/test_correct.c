// What may change once a study has begun: its design, its files and the clock.
#include "tests/harness/desk.h"

#include <signal.h>

#define SMALL "settings: {abstract.objects: 5}\n"

static Outcome pilot(const char *database, const char *people) {
    return run_program("sightline", "pilot", "study.yaml", "--db", database, "--size", "32x32",
                       "--participants", people);
}

static void must_pilot(const char *database, const char *people) {
    g_auto(Outcome) outcome = pilot(database, people);
    g_assert_cmpint(outcome.status, ==, 0);
}

static void expect_correction(const char *database, int status, const char *words) {
    g_auto(Outcome) outcome =
        run_program("sightline", "correct", "study.yaml", "--db", database, "--reason", "a <slip>");
    assert_contains(status ? outcome.err : outcome.out, words);
    g_assert_cmpint(outcome.status, ==, status);
}

static void write_groups(int first, int second, const char *more) {
    g_autofree char *text =
        g_strdup_printf("participants: 2\nbetween: [size]\nfactors:\n  size: {few: "
                        "{abstract.objects: %d}, many: {abstract.objects: %d}}\n%s",
                        first, second, more);
    scratch_file("study.yaml", text);
}

static void test_correction(void) {
    const char *database = scratch_path("groups.db");
    write_groups(5, 9, "repetitions: 2\n");
    must_pilot(database, "1");
    const char *trials = query(database, "SELECT * FROM trials");
    expect_correction(database, 0, "Nothing was changed");
    write_groups(6, 9, "repetitions: 2\n");
    expect_correction(database, 2, "trial 1 had abstract.objects \"5\", and would have \"6\"");
    write_groups(5, 9, "repetitions: 1\n");
    expect_correction(database, 2, "trial 2 would not be in its place");
    write_groups(5, 9, "repetitions: 2\nseed: 77\n");
    expect_correction(database, 2, "had seed");
    write_groups(5, 9, "repetitions: 2\nbefore: [{page: Hello, text: Hello}]\n");
    expect_correction(database, 2, "would not be in its place");
    g_assert_cmpstr(query(database, "SELECT count(*) FROM corrections"), ==, "0");

    write_groups(5, 12, "repetitions: 2\n");
    g_auto(Outcome) refused = pilot(database, "2");
    assert_contains(refused.err, "sightline correct");
    expect_correction(database, 0, "+ level size=many: abstract.objects=12");
    g_assert_cmpstr(query(database, "SELECT * FROM trials"), ==, trials);
    must_pilot(database, "2");
    must_run("sightline", "merge", database, "--out", "joined.db");
    g_autofree char *status = output_of("sightline", "status", "joined.db");
    assert_contains(status, "when 1 had begun: a <slip>");
    must_run("sightline-analyze", "report", "joined.db", "--out", "report.html");
    g_autofree char *report = read_file(scratch_path("report.html"));
    assert_contains(report, "a &lt;slip&gt;");
}

static void test_shuffle(void) {
#define INTERLEAVED                                                                                \
    "order: interleaved\nrepetitions: 4\nfactors: {size: {few: {abstract.objects: 5}, many: "      \
    "{abstract.objects: 9}}}\n"
    scratch_file("study.yaml", INTERLEAVED);
    must_pilot("shuffled.db", "1");
    scratch_file("study.yaml", INTERLEAVED "shuffle: yes\n");
    must_pilot("shuffled.db", "2");
    scratch_file("study.yaml", INTERLEAVED "shuffle: no\n");
    g_auto(Outcome) refused = pilot("shuffled.db", "3");
    g_assert_cmpint(refused.status, ==, 2);
    assert_contains(refused.err, "+ trials main: shuffle=false");
    must_pilot("ordered.db", "1");
    must_pilot("ordered.db", "2");
    g_auto(Outcome) merged = run_program("sightline", "merge", "shuffled.db", "ordered.db", "--out",
                                         "both.db", "--rename");
    assert_contains(merged.err, "shuffle=false");
}

static void test_file_changed_in_run(void) {
    scratch_file("route.csv", "x,y,z\n0,0,20\n0,0,10\n");
    scratch_file("study.yaml",
                 "repetitions: 2\nsettings: {abstract.objects: 5, route.file: route.csv}\n");
    desk_open();
    desk_start("run study.yaml --db files.db --size 320x240 --verbose");
    desk_expect("page");
    scratch_file("route.csv", "x,y,z\n0,0,30\n0,0,10.5\n");
    desk_do("key Return");
    desk_expect("");
    desk_do("key Return");
    desk_expect("");
    g_assert_cmpstr(query(scratch_path("files.db"), "SELECT count(*) FROM trials"), ==, "0");
    scratch_file("route.csv", "x,y,z\n0,0,20\n0,0,10\n");
    desk_do("key Return");
    desk_go_to("stimulus");
    desk_finish(SIGTERM);
    desk_close();
}

static void test_merge_after_withdrawal(void) {
    scratch_file("study.yaml", SMALL);
    must_pilot("a.db", "2");
    must_run("sightline", "merge", "a.db", "--out", "all.db");
    must_run("sightline", "withdraw", "-y", "a.db", "sim001");
    g_auto(Outcome) merged = run_program("sightline", "merge", "a.db", "--out", "all.db");
    assert_contains(merged.err, "\"sim001\" withdrew, and is now erased from all.db too");
    g_assert_null(strstr(merged.err, "still holds"));
    g_auto(Outcome) again = run_program("sightline", "withdraw", "-y", "all.db", "sim001");
    g_assert_cmpint(again.status, ==, 2);
    g_assert_null(strstr(again.err, "sim002"));
}

static void test_clock_set_back(void) {
    scratch_file("study.yaml", SMALL);
    must_pilot("early.db", "1");
    must_run("sightline", "exclude", "early.db", "sim001", "--reason", "left");
    query(scratch_path("early.db"),
          "UPDATE participants SET exclusion_changed_at = '2999-01-01T00:00:00.999900Z'");
    must_run("cp", "early.db", "late.db");
    must_run("sightline", "exclude", "late.db", "sim001", "--undo");
    must_run("sightline", "merge", "early.db", "late.db", "--out", "decided.db");
    g_assert_cmpstr(query(scratch_path("decided.db"), "SELECT exclusion IS NULL FROM participants"),
                    ==, "1");

    query(scratch_path("late.db"), "UPDATE participants SET finished_at = NULL; UPDATE sessions "
                                   "SET active_at = '2999-01-01T00:00:00.000000Z'");
    must_pilot("late.db", "1");
    g_assert_cmpstr(query(scratch_path("late.db"), "SELECT count(*), count(gap_s) FROM sessions"),
                    ==, "2|0");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/correct/correction", test_correction);
    g_test_add_func("/correct/shuffle", test_shuffle);
    g_test_add_func("/correct/merge-after-withdrawal", test_merge_after_withdrawal);
    g_test_add_func("/correct/clock-set-back", test_clock_set_back);
    g_test_add_func("/correct/file-changed-in-run", test_file_changed_in_run);
    return g_test_run();
}
