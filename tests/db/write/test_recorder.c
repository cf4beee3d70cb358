#include "db/admin/people.h"
#include "db/read/results.h"
#include "tests/db/files.h"

#include <math.h>

static bool begins(const char *path, const SampleSetup *setup, GError **error) {
    g_autoptr(Store) store = store_open(path, STORE_CREATE, error);
    PersonState state;
    bool foreseen = store_check_study(store, &setup->study, NULL) &&
                    recorder_preview(store, &setup->description, &state, NULL);
    g_autoptr(SessionRecorder) recorder = recorder_begin(store, &setup->description, error);
    g_assert_cmpint(foreseen, ==, recorder != NULL);
    return recorder != NULL;
}

static void assert_refused(const char *path, Sample sample, const char *id, const char *cause) {
    SampleSetup setup;
    sample_setup(&setup, sample, id);
    g_autoptr(GError) error = NULL;
    g_assert_false(begins(path, &setup, &error));
    assert_failure(&error, ERROR_INPUT, cause);
}

static void ids_are_text(void) {
    const char *path = fresh_path();
    const char *ids[] = {"007", "7", "1e3", "1000", "\u738b\u4f1f", "o'; DROP TABLE trials; --",
                         "a",   "A"};
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++)
        sample_run(path, (Sample){0}, ids[i], 0);
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    g_autoptr(Rows) rows = results_open(store, RESULTS_PARTICIPANTS, (ResultsFilter){0}, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        g_assert_true(rows_next(rows, NULL));
        g_assert_cmpstr(rows_text(rows, 0), ==, ids[i]);
    }
    g_autofree char *endless = g_strnfill(101, 'x');
    const char *unusable[] = {"", " 7", "7\u00a0", "a\nb", "\xff", endless}, *empty = fresh_path();
    for (size_t i = 0; i < G_N_ELEMENTS(unusable); i++)
        assert_refused(empty, (Sample){0}, unusable[i], "the participant ID");
    g_assert_cmpstr(query(empty, "SELECT count(*) FROM study"), ==, "0");
}

static void resumes(void) {
    const char *path = fresh_path();
    SampleSetup setup;
    sample_setup(&setup, (Sample){0}, "A");
    PersonState state = PERSON_FINISHED;
    g_assert_true(recorder_preview(NULL, &setup.description, &state, NULL));
    g_assert_cmpint(state, ==, PERSON_NEW);
    sample_run(path, setup.sample, "A", 3);
    g_autoptr(Store) store = store_open(path, STORE_WRITE, NULL);
    SessionRecorder *recorder = recorder_begin(store, &setup.description, NULL);
    g_assert_true(
        recorder_start_trial(recorder, &(TrialRecord){3, .task = "t", .staircase = "s"}, NULL));
    g_assert_true(
        recorder_commit(recorder, &(Commit){.flag = "one", .finished_step = NO_VALUE}, NULL));
    g_assert_true(
        recorder_commit(recorder, &(Commit){.flag = "two", .finished_step = NO_VALUE}, NULL));
    recorder_end(recorder);
    query(path, "UPDATE sessions SET active_at = strftime('%Y-%m-%dT%H:%M:%fZ', 'now', '-1 day')");
    g_assert_true(recorder_preview(store, &setup.description, &state, NULL));
    g_assert_cmpint(state, ==, PERSON_UNFINISHED);

    recorder = recorder_begin(store, &setup.description, NULL);
    const History *history = recorder_history(recorder);
    g_assert_cmpint(history->next_step, ==, 3);
    g_assert_cmpint(history->trial_count, ==, 3);
    g_assert_cmpint(history->trials[1].status, ==, TRIAL_ANSWERED);
    g_assert_cmpint(history->trials[2].status, ==, TRIAL_ABORTED);
    g_assert_cmpstr(history->trials[2].staircase, ==, "s");
    g_assert_cmpint(history->answer_count, ==, 2);
    g_assert_cmpfloat(history->answers[0].value, ==, 21);
    g_assert_true(isnan(history->answers[1].value));
    // Neither an answer nor a trial can be stored twice.
    g_assert_false(sample_step(&setup, recorder, 0, NULL));
    g_assert_false(sample_step(&setup, recorder, 2, NULL));
    recorder_end(recorder);
    g_assert_cmpstr(
        query(path,
              "SELECT flag, round(gap_s / 86400) FROM participants, sessions WHERE session = 3"),
        ==, "one; two|1.0");
    sample_run(path, setup.sample, "A", SAMPLE_TO_THE_END);
    g_assert_true(recorder_preview(store, &setup.description, &state, NULL));
    g_assert_cmpint(state, ==, PERSON_FINISHED);
}

static void runs_a_person_once_at_a_time(void) {
    const char *path = fresh_path();
    SampleSetup setup;
    sample_setup(&setup, (Sample){0}, "A");
    g_autoptr(Store) store = store_open(path, STORE_CREATE, NULL);
    SessionRecorder *recorder = recorder_begin(store, &setup.description, NULL);
    assert_refused(path, setup.sample, "A", "being run by another process");
    g_auto(Outcome) other = run_program("sightline", "exclude", path, "A", "--reason", "x");
    assert_contains(other.err, "being run by another process");
    g_autofree char *status = output_of("sightline", "status", path);
    assert_contains(status, "running");
    sample_run(path, setup.sample, "B", 2);
    recorder_end(recorder);
    sample_run(path, setup.sample, "A", 2);
}

static void refuses_a_changed_design(void) {
    const char *path = fresh_path();
    sample_run(path, (Sample){0}, "A", 2);
    const char *before = folder_hash(path);
    assert_refused(path, (Sample){.repetitions = 4}, "B",
                   "now):\n  - repetitions: 3\n  + repetitions: 4\nUndo");
    assert_refused(path, (Sample){.real = true}, "A", "holds simulated participants");
    SampleSetup setup;
    sample_setup(&setup, (Sample){0}, "B");
    setup.study.design = "repetitions: 3\norder: balanced-latin-square\nbetween: none\n";
    g_autoptr(GError) error = NULL;
    g_assert_false(begins(path, &setup, &error));
    assert_failure(&error, ERROR_INPUT, "- order: balanced-latin-square\n  + repetitions: 3");
    g_assert_cmpstr(folder_hash(path), ==, before);

    sample_setup(&setup, (Sample){.participants = 12}, "B");
    setup.study.protocol = "corrected";
    g_assert_true(begins(path, &setup, NULL));
    g_assert_cmpstr(
        query(path, "SELECT participant, participants, text = 'corrected' FROM sessions "
                    "JOIN protocols ON hash = protocol ORDER BY 1; SELECT participants FROM study"),
        ==, "A|8|0\nB|12|1\n12");
}

static void takes_the_lowest_free_slot(void) {
    const char *path = fresh_path();
    Sample sample = {.participants = 3, .real = true};
    for (int i = 0; i < 3; i++)
        sample_run(path, sample, NULL, 0);
    assert_refused(path, sample, "D", "Raise `participants`");
    must_run("sightline", "exclude", path, "P002", "--reason", "left");
    assert_refused(path, sample, "P002", "is excluded (left)");
    sample_run(path, sample, NULL, 0);
    sample_run(path, (Sample){.participants = 4, .real = true}, "D", 0);
    g_assert_cmpstr(query(path, "SELECT slot, id FROM participants ORDER BY 1, 2"), ==,
                    "1|P001\n2|P002\n2|P002-2\n3|P003\n4|D");
    assert_refused(path, (Sample){.participants = 4, .real = true, .station = {2, 3}}, "E",
                   "station 2/3 has no free slot");
}

static void check_shares(int groups, int orders, int stations) {
    StudyRecord study = {.group_count = groups, .square = groups * orders};
    g_autofree int *counts = g_new0(int, stations *study.square);
    g_autofree int *sizes = g_new0(int, stations);
    for (int slot = 1; slot <= stations * study.square; slot++) {
        int owners = 0;
        for (int i = 0; i < stations; i++) {
            bool has = station_has_slot((Station){i + 1, stations}, &study, slot);
            owners += has;
            sizes[i] += has;
            counts[i * study.square + (slot - 1) % study.square] += has;
        }
        g_assert_cmpint(owners, ==, 1);
        for (int i = 0; i < stations; i++)
            g_assert_cmpint(ABS(sizes[i] - sizes[0]), <=, groups);
    }
    for (int i = 0; i < stations * study.square; i++)
        g_assert_cmpint(counts[i], ==, 1);
}

static void stations_share_evenly(void) {
    for (int groups = 1; groups <= 3; groups++)
        for (int orders = 1; orders <= 12; orders++)
            for (int stations = 1; stations <= 8; stations++)
                check_shares(groups, orders, stations);
}

static void only_simulated_tokens_repeat(void) {
    for (int real = 0; real < 2; real++) {
        const char *tokens[2];
        for (int i = 0; i < 2; i++) {
            const char *path = fresh_path();
            sample_run(path, (Sample){.real = real}, "A", 0);
            tokens[i] = query(path, "SELECT token FROM participants");
        }
        g_assert_cmpint(strcmp(tokens[0], tokens[1]) != 0, ==, real);
    }
}

static void keeps_plans_in_order_if_the_clock_is_set_back(void) {
    const char *path = fresh_path();
    SampleSetup setup;
    sample_setup(&setup, (Sample){0}, "A");
    setup.study.analysis_plan = "first";
    g_assert_true(begins(path, &setup, NULL));
    query(path, "UPDATE analysis_plans SET recorded_at = '2999-01-01T00:00:00.000000Z'");
    setup.study.analysis_plan = "amended";
    for (int session = 0; session < 2; session++)
        g_assert_true(begins(path, &setup, NULL));
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    g_autoptr(StudyRecord) stored = results_study(store, NULL);
    g_assert_cmpstr(stored->analysis_plan, ==, "amended");
    g_assert_cmpint(stored->plan_version_count, ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recorder/ids", ids_are_text);
    g_test_add_func("/recorder/resume", resumes);
    g_test_add_func("/recorder/one-process", runs_a_person_once_at_a_time);
    g_test_add_func("/recorder/design", refuses_a_changed_design);
    g_test_add_func("/recorder/slots", takes_the_lowest_free_slot);
    g_test_add_func("/recorder/stations", stations_share_evenly);
    g_test_add_func("/recorder/tokens", only_simulated_tokens_repeat);
    g_test_add_func("/recorder/plans", keeps_plans_in_order_if_the_clock_is_set_back);
    return g_test_run();
}
