#include "harness/bench/table.h"
#include "tests/support/support.h"

#include <string.h>

static void test_csv_gives_the_ratio_of_its_times(void) {
    g_autofree char *output = output_of("sightline", "bench", "sort-scaling", "--csv", "--rounds",
                                        "1", "--set", "panels.count=50");
    g_auto(GStrv) cells = g_strsplit_set(output, ",\n", -1);
    g_assert_true(g_str_has_prefix(output, "case,ms,baseline,baseline_ms,ratio\nsort-scaling,"));
    g_assert_cmpint(g_strv_length(cells), ==, 11);
    double ms = g_ascii_strtod(cells[6], NULL), baseline = g_ascii_strtod(cells[8], NULL);
    double ratio = g_ascii_strtod(cells[9], NULL);
    g_assert_cmpfloat(ms, >, 0);
    g_assert_cmpfloat_with_epsilon(ratio * baseline, ms, 0.001 * (1 + ratio + baseline));
}

static void test_bad_requests_are_refused(void) {
    const char *const cases[][3] = {
        {"sort-scalling", "--csv", "Did you mean \"sort-scaling\"?"},
        {"sort-scaling", "--rounds=0", "from 1 to 1000"},
        {"sort-scaling", "--set=panel.count=3", "panels.count"},
        {"transparency-abstract", "--set=abstract.objects=10", "needs 13000"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome = run_program("sightline", "bench", cases[i][0], cases[i][1]);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, cases[i][2]);
    }
}

static GString *turns;

static void take_turn(void *name, int step) {
    g_string_append_printf(turns, "%s%d ", (const char *)name, step);
}

static bool race(Bench *bench, Figures *figures, G_GNUC_UNUSED GError **error) {
    char first[] = "a", second[] = "b";
    *figures =
        bench_interleave(bench, (Contender){take_turn, first}, (Contender){take_turn, second}, 2);
    return true;
}

static void test_the_sides_take_turns(void) {
    turns = g_string_new(NULL);
    g_autoptr(Bench) bench = bench_new(0, NULL);
    Figures figures;
    g_assert_true(bench_run(bench, &(BenchCase){.rounds = 2, .run = race}, &figures, NULL));
    g_assert_cmpstr(turns->str, ==, "a0 b0 a1 b1 b0 a0 b1 a1 ");
    g_string_free(turns, TRUE);
}

static const double *next_ratio;

static bool scripted(G_GNUC_UNUSED Bench *bench, Figures *figures, G_GNUC_UNUSED GError **error) {
    *figures = (Figures){*next_ratio++, 1};
    return true;
}

static void test_check_fails_only_past_a_limit(void) {
    const struct {
        double limit, ratios[4];
        bool check;
        int runs;
        const char *complaint;
    } trials[] = {{2, {1.5}, true, 1},
                  {2, {2.5}, true, 1, "first (2.500, limit 2)."},
                  {2, {2.5}, false, 1},
                  {0, {2.5}, true, 1},
                  {2, {2.1, 1.9, 1.95}, true, 3},
                  {2, {1.9, 2.15, 2.05}, true, 3, "first (2.050, limit 2)."}};
    g_autoptr(Bench) bench = bench_new(0, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(trials); i++) {
        BenchCase first = {"first", "plain", trials[i].limit, .run = scripted};
        BenchCase last = {"last", "plain", 1, .run = scripted};
        g_autoptr(GPtrArray) cases = g_ptr_array_new();
        g_ptr_array_add(cases, &first);
        g_ptr_array_add(cases, &last);
        g_autoptr(GError) error = NULL;
        FILE *out = tmpfile();
        next_ratio = trials[i].ratios;
        bench_table(bench, cases, (TableOptions){.check = trials[i].check}, out, &error);
        fclose(out);
        g_assert_cmpint(next_ratio - trials[i].ratios, ==, trials[i].runs + 1);
        if (trials[i].complaint) {
            g_assert_error(error, SIGHTLINE_ERROR, ERROR_SYSTEM);
            assert_contains(error->message, trials[i].complaint);
        } else {
            g_assert_no_error(error);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bench/csv", test_csv_gives_the_ratio_of_its_times);
    g_test_add_func("/bench/refused", test_bad_requests_are_refused);
    g_test_add_func("/bench/turns", test_the_sides_take_turns);
    g_test_add_func("/bench/check", test_check_fails_only_past_a_limit);
    return g_test_run();
}
