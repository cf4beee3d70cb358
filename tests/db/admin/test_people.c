#include "db/admin/people.h"
#include "tests/db/files.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static const Sample sample = {.participants = 4, .repetitions = 1, .real = true};
static const Sample leaver = {
    .participants = 4, .repetitions = 1, .real = true, .comment = "a private remark"};

static void assert_status(const char *path, const char *part) {
    g_autofree char *status = output_of("sightline", "status", "--db", path);
    assert_contains(status, part);
}

static void shows_progress_and_balance(void) {
    const char *path = sample_database("status.db", sample);
    assert_status(path, "4 planned: 4 finished, 0 unfinished, 0 excluded, 0 withdrawn");
    assert_status(path, "(in each order: 1 1 1 1)\nBalance: balanced\nFree slots: none\n");
    must_run("sightline", "exclude", "--db", path, "--participant", "P02", "--reason",
             "dozed\noff");
    assert_status(path, "2     P02          excluded  100%      11      1         dozed off\n");
    assert_status(path, "(in each order: 1 0 1 1)\nBalance: not balanced; 1 more must finish");
    sample_run(path, (Sample){.participants = 9, .repetitions = 1, .real = true}, "\u738b\u4f1f",
               5);
    assert_status(path, "2     \u738b\u4f1f         unfinished  20%");
    assert_status(path, "Free slots: 5-9\n");

    g_auto(Outcome) undone = run_program("sightline", "exclude", path, "P02", "--undo");
    g_assert_cmpint(undone.status, ==, 0);
    assert_contains(undone.err, "Slot 2 is shared by \"P02\" and \"\u738b\u4f1f\"");
    assert_status(path, "Slot 2 is shared");

    path = sample_database("groups.db",
                           (Sample){.participants = 3, .repetitions = 1, .between = true});
    assert_status(path, "(simulated participants)");
    assert_status(path, "Finished in novice: 2 (in each order: 1 1 0 0)\nFinished in expert: 1");
    path = fresh_path();
    store_close(store_open(path, STORE_CREATE, NULL));
    assert_status(path, "Nobody has taken part");
}

static void refuses_bad_command_lines(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "P01", 1);
    const char *before = folder_hash(path);
    const char *const lines[][8] = {
        {"Did you mean \"P01\"", "sightline", "exclude", path, "P1", "--undo"},
        {"Did you mean \"P01\"", "sightline", "withdraw", path, "p01"},
        {"either --reason", "sightline", "exclude", path, "P01"},
        {"Say why", "sightline", "exclude", path, "P01", "--reason", " "},
        {"one participant", "sightline", "withdraw", path},
        {"one participant", "sightline", "withdraw", path, "P01", "--participant", "P02"},
        {"no such file", "sightline", "status", "absent.db"},
        {"--out", "sightline", "merge", path, path},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_auto(Outcome) outcome = run_arguments(lines[i] + 1);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, lines[i][0]);
    }
    g_assert_cmpstr(folder_hash(path), ==, before);
}

// Their rows lie among other people's, so that splitting pages scatters copies of them.
static const char *interleaved_study(void) {
    const char *path = fresh_path();
    for (int round = 0; round < 3; round++) {
        sample_run(path, sample, "Ann", 7);
        sample_run(path, leaver, "Leaver-4711", 7);
        sample_run(path, sample, "Zoe", 7);
    }
    must_run("sightline", "exclude", path, "Leaver-4711", "--reason", "a private reason");
    return path;
}

static void assert_no_trace(const char *path) {
    g_assert_false(folder_holds(path, "Leaver"));
    g_assert_false(folder_holds(path, "a private"));
    g_assert_cmpstr(files_beside(path), ==, "study.db");
    g_assert_cmpstr(query(path, "SELECT count(*) FROM withdrawals; SELECT count(*) FROM trials"),
                    ==, "1\n32");
}

static void die_with_a_log(const char *path) {
    SampleSetup setup;
    sample_setup(&setup, leaver, "Leaver-4711");
    Store *store = store_open(path, STORE_WRITE, NULL);
    people_exclude(store, "Leaver-4711", NULL, NULL);
    sample_step(&setup, recorder_begin(store, &setup.description, NULL), 21, NULL);
    raise(SIGKILL);
}

static void withdrawal_leaves_no_trace(void) {
    const char *path = interleaved_study();
    g_assert_true(killed_at_write(-1, die_with_a_log, path));
    g_autofree char *temporary = g_strconcat(path, ".sightline-new", NULL);
    g_file_set_contents(temporary, "Leaver-4711, in a killed merge", -1, NULL);
    g_assert_true(folder_holds(path, "a private remark"));
    must_run("sightline", "withdraw", path, "Leaver-4711");
    assert_no_trace(path);
    assert_status(path, "1 withdrawn");
    assert_status(path, "Free slots: 2, 4");
}

static void withdraw_leaver(const char *path) {
    g_autoptr(Store) store = store_open(path, STORE_WRITE, NULL);
    people_withdraw(store, "Leaver-4711", NULL);
}

static void an_interrupted_withdrawal_can_be_finished(void) {
    const char *original = interleaved_study();
    bool killed = true;
    for (int writes = 0; killed; writes += 29) {
        const char *path = copy_of(original);
        killed = killed_at_write(writes, withdraw_leaver, path);
        withdraw_leaver(path);
        assert_no_trace(path);
    }
}

static void withdrawal_needs_the_file_to_itself(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "A", 1);
    g_autoptr(Store) reader = store_open(path, STORE_READ, NULL);
    g_auto(Outcome) outcome = run_program("sightline", "withdraw", path, "A", "--yes");
    g_assert_cmpint(outcome.status, ==, 1);
    assert_contains(outcome.err, "has the database open");
    g_assert_cmpstr(query(path, "SELECT id FROM participants"), ==, "A");
}

static void reply_on_a_terminal(const char *path, const char *reply) {
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    g_assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    g_assert_cmpint(write(terminal, reply, strlen(reply)), >, 0);
    g_auto(Outcome) outcome = run_program("sh", "-c", "\"$0\" withdraw \"$1\" A < \"$2\"",
                                          program_path("sightline"), path, ptsname(terminal));
    assert_contains(outcome.err, "cannot be undone");
    close(terminal);
}

static void withdrawal_asks_on_a_terminal(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "A", 1);
    reply_on_a_terminal(path, "\n");
    g_assert_cmpstr(query(path, "SELECT id FROM participants"), ==, "A");
    reply_on_a_terminal(path, "y\n");
    g_assert_cmpstr(query(path, "SELECT id FROM participants"), ==, "");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/people/status", shows_progress_and_balance);
    g_test_add_func("/people/usage", refuses_bad_command_lines);
    g_test_add_func("/people/no-trace", withdrawal_leaves_no_trace);
    g_test_add_func("/people/interrupted-withdrawal", an_interrupted_withdrawal_can_be_finished);
    g_test_add_func("/people/withdrawal-alone", withdrawal_needs_the_file_to_itself);
    g_test_add_func("/people/withdrawal-asks", withdrawal_asks_on_a_terminal);
    return g_test_run();
}
