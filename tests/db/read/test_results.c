#include "db/read/recordings.h"
#include "db/read/results.h"
#include "tests/support/sample_study.h"
#include "tests/support/support.h"

#include <math.h>

static const char *path;
static const Sample sample = {
    .participants = 4, .between = true, .staircase = true, .timeouts = true};

static const char *cell(Rows *rows, const char *name) {
    int column = rows_find_column(rows, name);
    g_assert_cmpint(column, >=, 0);
    return rows_text(rows, column);
}

static int count_rows(Store *store, ResultsTable table, ResultsFilter filter) {
    g_autoptr(Rows) rows = results_open(store, table, filter, NULL);
    int count = 0;
    for (; rows_next(rows, NULL); count++)
        g_assert_cmpstr(cell(rows, "simulated"), ==, "1");
    g_assert_false(rows_next(rows, NULL));
    return count;
}

static void describes_its_design(void) {
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    g_autoptr(StudyRecord) study = results_study(store, NULL);
    g_assert_cmpstr(study->title, ==, "A sample study");
    g_assert_cmpint(study->factor_count, ==, 3);
    g_assert_true(study->factors[0].between);
    g_assert_cmpstrv(study->factors[1].levels, ((const char *[]){"inactive", "active", NULL}));
    g_assert_cmpstr(study->tasks[2].measure, ==, "error_distance");
    g_assert_cmpfloat(study->questions[2].maximum, ==, 4);
    g_assert_cmpstr(study->files[0].path, ==, "welcome.png");
    g_assert_cmpint(study->square, ==, 8);
}

static void filters_rows(void) {
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    ResultsFilter none = {0};
    g_assert_cmpint(count_rows(store, RESULTS_TRIALS, none), ==, 4 * 27);
    g_assert_cmpint(count_rows(store, RESULTS_TRIALS, (ResultsFilter){.training = true}), ==,
                    4 * 35);
    g_assert_cmpint(count_rows(store, RESULTS_ANSWERS, none), ==, 4 * 11);
    g_assert_cmpint(count_rows(store, RESULTS_PARTICIPANTS, none), ==, 4);
    g_assert_cmpint(count_rows(store, RESULTS_THRESHOLDS, none), ==, 4 * 4);
    g_assert_cmpint(count_rows(store, RESULTS_PATHS, none), ==, 4 * 27 * 12);
    g_assert_cmpint(count_rows(store, RESULTS_PLAN_LINES, none), ==, 4 * 12 * 7);
}

static void fills_cells_that_apply(void) {
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    g_autoptr(Rows) rows = results_open(store, RESULTS_TRIALS, (ResultsFilter){0}, NULL);
    for (int row = 0; rows_next(rows, NULL); row++) {
        int trial = row % 27 + 1;
        g_assert_cmpfloat(rows_number(rows, rows_find_column(rows, "trial")), ==, trial);
        g_assert_cmpstr(cell(rows, "expertise"), ==, row / 27 % 2 ? "expert" : "novice");
        bool walks = g_str_has_suffix(cell(rows, "trial_settings"), "walkthrough");
        g_assert_cmpstr(cell(rows, "scenario"), ==,
                        trial > 24 ? ""
                        : walks    ? "walkthrough"
                                   : "abstract");
        bool timeout = trial % 7 == 0;
        g_assert_cmpstr(cell(rows, "status"), ==, timeout ? "timeout" : "answered");
        g_assert_cmpint(!*cell(rows, "answer"), ==, timeout);
        g_assert_cmpint(!*cell(rows, "correct"), ==, timeout);
        g_assert_cmpint(!!isnan(rows_number(rows, rows_find_column(rows, "time_s"))), ==, timeout);
    }
}

static void reserves_only_its_own_names(void) {
    const char *free_names[] = {"transparency", "scenario",  "shading", "camera", "style",
                                "density",      "technique", "group",   "order",  "size",
                                "opacity",      "width",     "x"};
    for (size_t i = 0; i < G_N_ELEMENTS(free_names); i++)
        g_assert_false(results_reserves_column(free_names[i]));
    g_assert_true(results_reserves_column("Time_S"));
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    for (int table = RESULTS_TRIALS; table <= RESULTS_PLAN_LINES; table++) {
        g_autoptr(Rows) rows = results_open(store, table, (ResultsFilter){0}, NULL);
        for (int i = 0; i < rows_column_count(rows); i++) {
            const Column *column = rows_column(rows, i);
            g_assert_cmpint(results_reserves_column(column_heading(column)), ==, !!column->source);
        }
    }
}

static void reads_a_recording_back(void) {
    g_autoptr(Store) store = store_open(path, STORE_READ, NULL);
    int attempt = 0;
    g_assert_true(recording_find(store, "P01", 8, &attempt, NULL));
    g_assert_cmpint(attempt, ==, 11);
    g_autoptr(Recording) recording = recording_read(store, "P01", attempt, NULL);
    g_assert_cmpstr(recording->trial.task, ==, "find-object");
    g_assert_cmpint(recording->trial.item, ==, NO_VALUE);
    g_assert_cmpint(recording->result.frame_count, ==, 12);
    g_assert_cmpfloat(recording->result.frames[6].y, ==, 1.7f);
    g_assert_cmpfloat(recording->result.frames[6].yaw, ==, -0.5f);
    g_assert_cmpstr(recording->result.inputs[1].key, ==, "enter");
    g_assert_cmpfloat(recording->result.inputs[1].time_s, ==, recording->result.time_s);
    g_assert_true(recording->result.plan_lines[6].target);
    g_assert_cmpint(recording->result.height, ==, 720);
    g_assert_cmpstr(recording->trial.caption, ==, "Halfway");
    g_assert_cmpint(recording->file_count, ==, 1);

    g_autoptr(GError) trial = NULL, person = NULL, absent = NULL;
    g_assert_false(recording_find(store, "P01", 99, &attempt, &trial));
    assert_contains(trial->message, "from 1 to 27");
    g_assert_false(recording_find(store, "nobody", 1, &attempt, &person));
    assert_contains(person->message, "P01, P02");
    g_assert_null(recording_read(store, "P01", 99, &absent));
    assert_contains(absent->message, "no attempt 99");
}

static void works_out_visibility_later(void) {
    query(path, "UPDATE trials SET visibility_known = 0 WHERE attempt = 3");
    g_autoptr(Store) store = store_open(path, STORE_WRITE, NULL);
    g_autoptr(GArray) one = recordings_unmeasured(store, "P02", NULL);
    g_assert_cmpint(one->len, ==, 1);
    g_assert_true(
        recording_set_first_visible(store, &g_array_index(one, AttemptKey, 0), 1.5, NULL));
    g_autoptr(GArray) rest = recordings_unmeasured(store, NULL, NULL);
    g_assert_cmpint(rest->len, ==, 3);
    g_autoptr(Recording) recording = recording_read(store, "P02", 3, NULL);
    g_assert_cmpfloat(recording->result.first_visible_s, ==, 1.5);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    path = sample_database("results.db", sample);
    g_test_add_func("/results/design", describes_its_design);
    g_test_add_func("/results/filters", filters_rows);
    g_test_add_func("/results/cells", fills_cells_that_apply);
    g_test_add_func("/results/reserved", reserves_only_its_own_names);
    g_test_add_func("/results/recording", reads_a_recording_back);
    g_test_add_func("/results/visibility", works_out_visibility_later);
    return g_test_run();
}
