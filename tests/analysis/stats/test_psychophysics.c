// curve, dprime, directions and scale. The reference numbers are from R 4.2: glm with the links of
// psyphy, nlminb, dprime.SD, and the package circular.
#include "analysis/stats/bradley_terry.h"
#include "analysis/stats/distributions.h"
#include "analysis/stats/psychometric.h"
#include "base/text.h"
#include "tests/analysis/results.h"

#include <math.h>

static void assert_cell(const char *csv, const char *row, const char *column, double expected) {
    g_assert_cmpfloat_with_epsilon(csv_number(csv, row, column), expected, 2e-6 * fabs(expected));
}

static void test_shared_cases(void) {
    const char *folder = shared_path("data/models");
    if (!folder)
        return;
    static const char *const cases[][4] = {
        {"letters", "curve", "threshold",
         "--dv correct --intensity Contr --by Size --shape weibull --guess 0.25 --lapse 0 --at "
         "0.625"},
        {"journals", "scale", "score", "--winner winner --loser loser"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("%s/expected/%s.csv", folder, cases[i][0]);
        g_autofree char *expected = read_file(path);
        g_autofree char *actual =
            analyzed("%s '%s/data/%s.csv' %s --csv", cases[i][1], folder, cases[i][0], cases[i][3]);
        g_auto(GStrv) rows = g_strsplit(expected, "\n", -1);
        g_assert_true(g_str_has_prefix(actual, rows[0]));
        for (int row = 1; *rows[row]; row++) {
            *strchr(rows[row], ',') = '\0';
            assert_cell(actual, rows[row], cases[i][2],
                        csv_number(expected, rows[row], cases[i][2]));
        }
    }
}

static void test_curves_match_r(void) {
    scratch_file("counts.csv", "x,minus,correct,yes,n\n1,-1,21,5,40\n2,-2,22,7,40\n3,-3,27,14,"
                               "40\n5,-5,31,31,40\n8,-8,37,37,40\n13,-13,39,36,40\n");
    const struct {
        const char *options;
        double threshold, slope, loglik, deviance;
    } fits[] = {
        {"--intensity x", 4.88788299515, 0.474203994957, -117.945471656, 1.72521095636},
        {"--intensity minus", -4.88788299515, -0.474203994957, -117.945471656, 1.72521095636},
        {"--intensity x --shape normal --log --at 0.8", 5.02951892673, 1.49394557277,
         -117.275827036, 0.385921716416},
        {"--intensity x --shape weibull", 4.49942723512, 1.50385367932, -117.461170418,
         0.756608480542}};
    for (size_t i = 0; i < G_N_ELEMENTS(fits); i++) {
        g_autofree char *csv =
            analyzed("curve counts.csv --out-of n --lapse 0 --csv %s", fits[i].options);
        assert_cell(csv, "240", "threshold", fits[i].threshold);
        assert_cell(csv, "240", "slope", fits[i].slope);
        assert_cell(csv, "240", "loglik", fits[i].loglik);
        assert_cell(csv, "240", "deviance", fits[i].deviance);
    }
    g_autofree char *csv = analyzed(
        "curve counts.csv --intensity x --dv yes --out-of n --guess free --lapse free --csv");
    assert_cell(csv, "240", "threshold", 3.67349911188);
    assert_cell(csv, "240", "guess", 0.0925759511294);
    assert_cell(csv, "240", "lapse", 0.0866763153314);
}

static void test_curves_that_fail(void) {
    scratch_file(
        "odd.csv",
        "who,x,correct\nsure,1,1\nsure,2,TRUE\nstep,1,0\nstep,2,0\nstep,3,1\nstep,4,1\nstep,5,\n");
    g_auto(Outcome) outcome =
        analyze("curve odd.csv --intensity x --by who --guess 0 --lapse 0 --csv");
    assert_contains(outcome.err, "are the same (sure)");
    assert_contains(outcome.err, "would mend that (step)");
    assert_contains(outcome.err, "Left out 1 row");
    g_assert_true(isnan(csv_number(outcome.out, "sure", "threshold")));
    g_assert_true(isnan(csv_number(outcome.out, "step", "slope")));
    g_assert_cmpfloat(csv_number(outcome.out, "step", "ci_low"), <, 2);
    g_assert_cmpfloat_with_epsilon(csv_number(outcome.out, "step", "threshold"), 2.5, 0.5);
    assert_refused("curve odd.csv", "Add --intensity");
    assert_refused("curve odd.csv --intensity y", "no column \"y\"");
    assert_refused("curve odd.csv --intensity correct --dv x", "odd.csv:3");
    assert_refused("curve odd.csv --intensity x --guess 0.5 --at 0.4", "between 0.5 and 1");
    assert_refused("curve odd.csv --intensity x --lapse 0.2:0.1", "a range such as");
    assert_refused("curve odd.csv --intensity x --shape wiebull", "weibull");
    assert_refused("curve odd.csv --intensity x --within who", "--by");
}

// The interval should hold the truth, and the test of fit reject it, at about their stated rates.
static void test_bootstrap_rates(void) {
    const int observers = 500;
    CurveModel model = {SIGMOID_NORMAL, .guess = {0.5, 0.5}, .lapse = {0.02, 0.02}, .at = 0.75};
    Curve truth = {3.5, 0.8, 0.5, 0.02};
    Random random = random_stream(1, "observers");
    int covered = 0, rejected = 0;
    for (int observer = 0; observer < observers; observer++) {
        CurvePoint points[6];
        for (int i = 0; i < 6; i++) {
            points[i] = (CurvePoint){i + 1, 40};
            for (int trial = 0; trial < 40; trial++)
                points[i].successes += random_chance(&random, curve_share(&model, &truth, i + 1));
        }
        Curve curve = curve_fit(&model, points, 6);
        CurveBootstrap spread = curve_bootstrap(&model, &curve, points, 6, 200, &random);
        double threshold = curve_threshold(&model, &truth);
        covered += spread.threshold[0] <= threshold && threshold <= spread.threshold[1];
        rejected += spread.p < 0.05;
    }
    g_test_message("covered %d, rejected %d of %d", covered, rejected, observers);
    g_assert_cmpfloat_with_epsilon((double)covered / observers, 0.95, 0.035);
    g_assert_cmpfloat_with_epsilon((double)rejected / observers, 0.05, 0.03);
}

static void test_detection(void) {
    g_autoptr(GString) rows =
        g_string_new("participant,truth,answer\nB,yes,yes\nB,yes,Yes\nB,no,no\nB,no,yes\n");
    for (int i = 0; i < 10; i++)
        g_string_append_printf(rows, "A,different,%s\nA,same,%s\n", i < 8 ? "different" : "same",
                               i < 3 ? "different" : "same");
    scratch_file("detection.csv", rows->str);
    g_autofree char *csv = analyzed("dprime detection.csv --by participant --csv");
    assert_cell(csv, "A", "d_prime", 1.36602174628);
    assert_cell(csv, "A", "criterion", -0.158610360432);
    g_assert_cmpfloat_with_epsilon(csv_number(csv, "A", "d_prime_differencing"), 2.6468, 1e-3);
    assert_cell(csv, "A", "d_prime_independent", 2.12026169076);
    assert_cell(csv, "B", "d_prime", normal_quantile(0.75));
    g_assert_true(isnan(csv_number(csv, "B", "d_prime_independent")));
    g_autofree char *flipped =
        analyzed("dprime detection.csv --where participant=A --signal same --csv");
    assert_cell(flipped, "10", "criterion", 0.158610360432);
    assert_refused("dprime detection.csv --signal different", "d′ needs two answers");
}

static void test_directions(void) {
    scratch_file("angles.csv", "angle\n170\n-160\n175\n150\n-120\n185\n200\n140\n");
    g_autofree char *csv = analyzed("directions angles.csv --dv angle --csv");
    assert_cell(csv, "8", "mean", -178.08532121);
    assert_cell(csv, "8", "sd", 29.7271078246);
    assert_cell(csv, "8", "resultant", 0.874069532334);
    assert_cell(csv, "8", "p_rayleigh", 0.000474583822434);
    // Close angles are as good as straight: t(2) times the standard error of the three people.
    scratch_file("people.csv",
                 "participant,angle\na,0.01\na,0.01\nb,0.02\nc,0.03\nb,0.02\nc,0.03\n");
    g_autofree char *people = analyzed("directions people.csv --dv angle --csv");
    assert_cell(people, "6", "ci_high", 0.02 + t_critical(2) * 0.01 / sqrt(3));
    scratch_file("opposite.csv", "angle\n0\n3.141592653589793\n");
    g_autofree char *opposite = analyzed("directions opposite.csv --dv angle --radians --csv");
    g_assert_true(isnan(csv_number(opposite, "2", "mean")));
}

static void test_scale(void) {
    const char *winners = "aabcabbcbaccaaba", *losers = "bccabacbccabbcab";
    g_autoptr(GString) rows = g_string_new("judge,winner,loser\n");
    // R had the first four judges. A second four who do the same halve the variances.
    for (int i = 0; i < 32; i++)
        g_string_append_printf(rows, "%d,%c,%c\n", i / 4, winners[i % 16], losers[i % 16]);
    scratch_file("pairs.csv", rows->str);
    g_autofree char *csv = analyzed("scale pairs.csv --csv"),
                    *apart = analyzed("scale pairs.csv --subject none --csv");
    assert_cell(csv, "a", "score", 0.378869072353);
    assert_cell(csv, "c", "score", -0.274223212389);
    assert_cell(csv, "a", "se", 0.196345482956 * sqrt((8.0 / 7) / (4.0 / 3) / 2));
    assert_cell(apart, "a", "se", 0.419123599134 / G_SQRT2);
    g_autofree char *few = analyzed("scale pairs.csv --where 'judge<4' --csv");
    assert_cell(few, "a", "se", 0.419123599134);
    // With all on offer each time, the worths are the shares of the choices.
    scratch_file("panes.csv",
                 "answer,panes\na,a|b|c\na,b|a|c\na,c|b|a\na,a|b|c\nb,a|b|c\nb,b|c|a\nc,a|c|b\n");
    g_autofree char *panes = analyzed("scale panes.csv --csv");
    assert_cell(panes, "a", "score", log(2));
    scratch_file("unbeaten.csv", "winner,loser\na,b\nb,c\nc,b\nx,y\n");
    assert_refused("scale unbeaten.csv", "share no scale");
    g_auto(Outcome) outcome = analyze("scale unbeaten.csv --where winner!=x");
    assert_contains(outcome.err, "no finite estimate");
}

// Judges differ, and each judges every pair many times.
static void test_repeated_judges(void) {
    enum {
        JUDGES = 12,
        EACH = 60,
        STUDIES = 300
    };
    Random random = random_stream(1, "judges");
    int covered = 0;
    for (int study = 0; study < STUDIES; study++) {
        Preference choices[JUDGES * EACH];
        double taste[4] = {0}, scores[4], errors[4];
        for (int i = 0; i < JUDGES * EACH; i++) {
            for (int item = 0; i % EACH == 0 && item < 4; item++)
                taste[item] = random_normal(&random);
            int a = i % 4, b = (a + 1 + i / 4 % 3) % 4;
            bool first = random_chance(&random, 1 / (1 + exp(taste[b] - taste[a])));
            choices[i] = (Preference){{first ? a : b, first ? b : a}, 2, i / EACH};
        }
        g_assert_cmpint(bradley_terry_fit(choices, JUDGES * EACH, 4, scores, errors), ==,
                        SCALING_EXACT);
        covered += fabs(scores[0]) < t_critical(JUDGES - 1) * errors[0];
    }
    g_test_message("covered %d of %d", covered, STUDIES);
    g_assert_cmpfloat_with_epsilon((double)covered / STUDIES, 0.95, 0.035);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/psychophysics/shared-cases", test_shared_cases);
    g_test_add_func("/psychophysics/curves-match-r", test_curves_match_r);
    g_test_add_func("/psychophysics/curves-that-fail", test_curves_that_fail);
    g_test_add_func("/psychophysics/bootstrap-rates", test_bootstrap_rates);
    g_test_add_func("/psychophysics/detection", test_detection);
    g_test_add_func("/psychophysics/directions", test_directions);
    g_test_add_func("/psychophysics/scale", test_scale);
    g_test_add_func("/psychophysics/repeated-judges", test_repeated_judges);
    return g_test_run();
}
