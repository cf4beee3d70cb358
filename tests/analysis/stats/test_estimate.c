// The expected numbers are those of R's t.test, boot.ci and combn.
#include "tests/analysis/results.h"

#include <math.h>

#define TIMES "estimate times.csv --dv y --within view "

static void write_times(void) {
    static const char *const values[3][8] = {
        {"31.2", "40.1", "28.4", "55", "33.3", "90.5", "25.1", "38.8"},
        {"22.5", "27.9", "23", "41.7", "35", "44.4", "24.9", "30.1"},
        {"25", "30.5", "29.9", "45.1", "30.2", "61", "20.3", "33"}};
    g_autoptr(GString) csv = g_string_new("participant,group,view,y,right\n");
    for (int i = 0; i < 24; i++)
        g_string_append_printf(csv, "p%d,%s,%c,%s,%d\n", i % 8, i % 8 < 3 ? "few" : "many",
                               'a' + i / 8, values[i / 8][i % 8], i < 7 || i >= 15);
    scratch_file("times.csv", csv->str);
}

static double number_of(const char *options, const char *row, const char *column) {
    g_autofree char *csv = analyzed(TIMES "%s --csv", options);
    return csv_number(csv, row, column);
}

static void matches_t_tests(void) {
    static const struct {
        const char *options, *row, *column;
        double expected;
    } cases[] = {
        {"", "view,a,b", "ci_low", -0.85037716332},
        {"", "view,a,b", "p", 0.0634232725717},
        {"--log", "view,a,b", "estimate", 1.30043559495},
        {"--log", "view,a,b", "ci_high", 1.58073843269},
        {"--margin 25", "view,a,b", "p_equivalence", 0.0193304228037},
        {"--margin 25", "view,a,b", "p_not_lower", 0.000110931842531},
        {"--log --margin 1.6", "view,a,b", "p_equivalence", 0.0201587099119},
        {"--contrast view:a=1,b=-0.5,c=-0.5", "view,", "p", 0.0493541699232},
        {"--chance 25", "view,b", "p", 0.0756357911794},
        {"--between group", "group,few,many", "ci_low", -31.7341986112},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_close(number_of(cases[i].options, cases[i].row, cases[i].column), cases[i].expected);
}

static void unequal_groups_count_alike(void) {
    g_autofree char *anova =
        analyzed("anova times.csv --dv y --within view --between group --where view!=c --csv");
    assert_close(pow(number_of("--between group", "view,a,b", "t"), 2),
                 csv_number(anova, "view,", "f"));
    g_auto(Outcome) pairs = analyze("pairs times.csv --dv y --within view --between group");
    assert_contains(pairs.err, "two estimands");
}

static void bootstraps_by_seed(void) {
    double low = number_of("--bootstrap 50000", "view,a,b", "ci_low");
    g_assert_cmpfloat_with_epsilon(low, 5.125, 0.15);
    g_assert_cmpfloat_with_epsilon(number_of("--bootstrap 50000", "view,a,b", "ci_high"), 27.56, 1);
    g_assert_cmpfloat(number_of("--bootstrap 50000 --seed 1", "view,a,b", "ci_low"), ==, low);
    g_assert_cmpfloat(number_of("--bootstrap 300 --seed 2", "view,a,b", "ci_high"), !=,
                      number_of("--bootstrap 300 --seed 3", "view,a,b", "ci_high"));
}

// The levels are right 7, 1 and 8 times of 8, so t intervals would leave the range.
static void proportions_stay_possible(void) {
    g_autofree char *means = analyzed("estimate times.csv --dv right --within view --means --csv");
    g_assert_cmpfloat(csv_number(means, "view,a", "ci_high"), <, 1);
    g_assert_cmpfloat(csv_number(means, "view,b", "ci_low"), >, 0);
    g_assert_cmpfloat_with_epsilon(csv_number(means, "view,c", "ci_low"), 8 / (8 + 5.5914), 1e-4);
    g_autofree char *pairs = analyzed("estimate times.csv --dv right --within view --csv");
    assert_close(csv_number(pairs, "view,b,c", "ci_low"), -1);
}

static void weak_methods_warn(void) {
    g_auto(Outcome) art = analyze("art times.csv --dv y --within view");
    assert_contains(art.err, "skewed, Likert or 0/1");
    g_auto(Outcome) described = analyze("describe times.csv --dv right --within view");
    assert_contains(described.err, "below 0 or above 1");
    g_auto(Outcome) sign = analyze("friedman times.csv --dv y --within view --where view!=c");
    assert_contains(sign.err, "exact sign test: p = .070"); // 2 × 9 / 256
    scratch_file("tied.csv", "g,y\na,1\na,2\na,2\na,3\nb,3\nb,3\nb,4\nb,5\nb,5\n");
    g_auto(Outcome) ranks = analyze("friedman tied.csv --dv y --between g");
    assert_contains(ranks.err, "exact rank-sum test: p = .048");
}

static void refuses_nonsense(void) {
    assert_refused(TIMES "--log --margin 0.1", "a ratio above 1");
    assert_refused(TIMES "--margin wide", "takes a number");
    assert_refused(TIMES "--contrast view:a=1,b=2", "Weights sum to 0");
    assert_refused(TIMES "--contrast view:a,d", "no level \"d\"");
    assert_refused(TIMES "--bootstrap 5", "resamples");
    assert_refused(TIMES "--proportion", "not always from 0 to 1");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    write_times();
    g_test_add_func("/estimate/t", matches_t_tests);
    g_test_add_func("/estimate/groups", unequal_groups_count_alike);
    g_test_add_func("/estimate/bootstrap", bootstraps_by_seed);
    g_test_add_func("/estimate/proportions", proportions_stay_possible);
    g_test_add_func("/estimate/warnings", weak_methods_warn);
    g_test_add_func("/estimate/refusals", refuses_nonsense);
    return g_test_run();
}
