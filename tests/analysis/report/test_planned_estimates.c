// Hypotheses on slopes, on scales and over tasks, against numbers that are put into the data.
#include "tests/analysis/results.h"

#include <math.h>

#define POINTS "edition: 2\nsettings: {scenario: shapes, shapes.file: point.csv"
#define TURNS                                                                                      \
    POINTS ", truth: a}\ntasks: {t: {prompt: Which, response: choice, options: [a, b]}}\n"         \
           "trial_list: angles.csv\npractice_list: other-angles.csv\nvariables: [angle]\n"         \
           "factors: {view: {near: {view.zoom: 2}, far: {}}}\nanalysis:\n  hypotheses:\n"
#define PAIRS                                                                                      \
    POINTS "}\nrepetitions: 10\ntrial_list: pair.csv\nvariables: [other]\n"                        \
           "tasks: {t: {prompt: Which, response: pane, panes: [{name: a}, {name: '{other}'}]}}\n"  \
           "analysis:\n  hypotheses:\n"

static void pilot(const char *protocol, const char *database, const char *participants) {
    must_run("sightline", "pilot", scratch_file("study.yaml", protocol), "--db", database,
             "--participants", participants, "--size", "32x24");
}

// Near, the three people's slopes are 0.01, 0.02 and 0.03; far, twice those.
static void slopes(void) {
    pilot(TURNS
          "    rises: {measure: time_s, slope: angle, contrast: {view: near}, direction: higher}\n"
          "    steeper: {measure: time_s, slope: angle, contrast: {view: [far, near]}}\n"
          "    early: {measure: time_s, slope: angle, where: angle<50}\n",
          "turns.db", "3");
    query(scratch_path("turns.db"),
          "UPDATE trials SET time_s = 1 + (1 + condition) * 0.01 * substr(participant, -1) * "
          "CASE item WHEN 1 THEN 0 WHEN 2 THEN 20 ELSE 100 END");
    const char *words = report_words("turns");
    // The mean is 0.02 and its error 0.01 / sqrt(3).
    assert_contains(words, "|slope per unit of angle 0.020");
    assert_contains(words, "t(2) = 3.46");
    assert_contains(words, "|difference in slope per unit of angle 0.020");
    assert_contains(words, "|slope per unit of angle 0.030");
    assert_contains(words, "far: time_s = 1 + 0.04 × angle. near: time_s = 1 + 0.02 × angle.");

    // Everybody now lacks one angle, and the other two still give their slope.
    query(scratch_path("turns.db"),
          "UPDATE trials SET time_s = NULL WHERE item = 0 + substr(participant, -1)");
    words = report_words("turns");
    assert_contains(words, "t(2) = 3.46");
    assert_contains(words, "In 3 cases a participant has no mean at a value of angle.");
    assert_contains(words, "far: time_s = 1 + 0.04 × angle. near: time_s = 1 + 0.02 × angle.");
}

// Each of b and c meets only a, so its score is the log odds of its wins, with their usual error.
static void scales(void) {
    pilot(PAIRS "    gap: {measure: scale, contrast: {pane: [b, c]}}\n", "pairs.db", "2");
    query(scratch_path("pairs.db"),
          "UPDATE trials SET answer = CASE WHEN (SELECT count(*) FROM trials t WHERE "
          "t.participant = trials.participant AND t.item = trials.item AND t.attempt < "
          "trials.attempt) < 14 - 6 * item THEN substr('bc', item, 1) ELSE 'a' END");
    double gap = 2 * log(16.0 / 4), error = sqrt(2 * (1.0 / 16 + 1.0 / 4));
    g_autofree char *value = g_strdup_printf("|difference %.2f", gap);
    g_autofree char *t = g_strdup_printf("scale of the panes, t(1) = %.2f", gap / error);
    const char *words = report_words("pairs");
    assert_contains(words, value);
    assert_contains(words, t);
}

// With unequal groups, gaps, and enough judges for their errors to be clustered.
static void r_works_them_out_again(void) {
    pilot(POINTS
          "}\nrepetitions: 2\ntrial_list: ratios.csv\nvariables: [other, aspect_ratio]\n"
          "tasks: {t: {prompt: Which, response: pane, panes: [{name: a}, {name: '{other}'}]}}\n"
          "factors:\n  view: {near: {view.zoom: 2}, far: {}}\n"
          "  age: {'20': {}, '30': {view.azimuth: 5}}\nbetween: [age]\n"
          "analysis:\n  hypotheses:\n"
          "    h1: {measure: time_s, slope: aspect_ratio, where: time_s>1}\n"
          "    h2: {measure: time_s, slope: aspect_ratio, contrast: {view: [near, far], "
          "age: ['20', '30']}, transform: log, outliers: 'sd:1.5'}\n"
          "    h3: {measure: time_s, slope: age}\n"
          "    h4: {measure: scale, contrast: {pane: {a: -1, b: 0.5, c: 0.5}}}\n",
          "again.db", "9");
    query(scratch_path("again.db"),
          "UPDATE trials SET time_s = 0.1 + (attempt * attempt + 7 * substr(participant, -1) * "
          "attempt) % 23 / 10.0");
    const char *words = report_words("again");
    assert_contains(words, "a participant has no mean");
    g_free(analyzed("export again.db --out again"));
    g_autofree char *out = r_output("again/analysis.R");
    for (int i = 1; out && i <= 4; i++) {
        g_autofree char *in_r = g_strdup_printf("Hypothesis h%d", i),
                        *own = g_strdup_printf("h%d", i);
        const char *details = strstr(strstr(words, "How each was tested"), own);
        g_assert_cmpfloat(number_after(out, in_r, "df = "), ==, number_after(details, own, " t("));
        g_assert_cmpfloat_with_epsilon(number_after(out, in_r, "estimate = ") /
                                           number_after(out, in_r, "SE = "),
                                       number_after(details, own, ") = "), 0.006);
    }
}

static void a_slope_is_no_ratio_whatever_its_name(void) {
    pilot(POINTS "}\ntasks: {t: {prompt: Which, response: number}}\ntrial_list: ratios.csv\n"
                 "variables: [other, aspect_ratio]\n"
                 "analysis: {hypotheses: {h: {measure: time_s, slope: aspect_ratio}}}\n",
          "named.db", "2");
    query(scratch_path("named.db"),
          "UPDATE trials SET time_s = 9 - item * substr(participant, -1)");
    // A logarithmic axis would have no place for it.
    assert_contains(report_words("named"), "A solid line marks no effect");
}

// The same rows on another scale are another model, though a report fits each only once.
static void shared_models(void) {
    pilot(TURNS "    a: {measure: time_s, contrast: {view: [far, near]}}\n"
                "    b: {measure: time_s, contrast: {view: [far, near]}, transform: none}\n"
                "    c: {measure: time_s, contrast: {view: [near, far]}}\n"
                "    d: {measure: time_s, contrast: {view: [far, near]}, where: angle>0}\n",
          "shared.db", "4");
    const char *details = strstr(report_words("shared"), "How each was tested");
    double t[4];
    for (int i = 0; i < 4; i++) {
        const char heading[] = {'\n', (char)('a' + i), '\n', 0};
        t[i] = number_after(strstr(details, heading), "mixed model, t(", ") = ");
    }
    g_assert_cmpfloat(t[0], ==, -t[2]);
    g_assert_cmpfloat(t[0], !=, t[3]);
    assert_contains(details, "\ntime_s ~ view");
}

static void refusals(void) {
    static const char *const cases[][2] = {
        {TURNS "    h: {measure: time_s, slope: view}", "two or more numbers"},
        {TURNS "    h: {measure: time_s, slope: size}", "column \"size\""},
        {TURNS "    h: {measure: time_s, slope: angle, contrast: {angle: 0}}", "other factors"},
        {TURNS "    h: {measure: time_s, slope: angle, chance: 1}", "needs either"},
        {TURNS "    h: {measure: scale, contrast: {pane: [a, b]}}", "no measure \"scale\""},
        {PAIRS "    h: {measure: scale, contrast: {pane: [a, d]}}", "no pane \"d\""},
        {PAIRS "    h: {measure: scale, chance: 0}", "compares panes"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome =
            run_program("sightline", "check", scratch_file("bad.yaml", cases[i][0]));
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}

static void tasks_that_change_with_a_factor(void) {
    static const char protocol[] =
        POINTS "}\ntasks: {t: {prompt: A, response: number}, u: {prompt: B, response: number}}\n"
               "factors:\n  view: {near: {view.zoom: 2}, far: {}}\n"
               "  place: {here: {tasks: [t]}, there: {tasks: [u]}}\nanalysis:\n  hypotheses:\n"
               "    h: {measure: time_s, contrast: {view: [near, far]}}\n"
               "    i: {measure: time_s, contrast: {place: [here, there]}}\n";
    pilot(protocol, "tasks.db", "1");
    assert_contains(report_words("tasks"), "No test: it takes at least two participants.");
    pilot(protocol, "tasks.db", "2");
    const char *words = report_words("tasks");
    g_assert_null(strstr(words, "No test"));
    assert_contains(words, "The levels of place differ in their tasks, and the contrast");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    scratch_file("point.csv", "x,y,z\n0,0,0\n");
    scratch_file("angles.csv", "angle\n0\n20\n100\n");
    scratch_file("other-angles.csv", "angle\n45\n");
    scratch_file("ratios.csv", "other,aspect_ratio\nb,1\nc,1.5\nb,2\nc,4\n");
    scratch_file("pair.csv", "other\nb\nc\n");
    g_test_add_func("/planned/slopes", slopes);
    g_test_add_func("/planned/scales", scales);
    g_test_add_func("/planned/name", a_slope_is_no_ratio_whatever_its_name);
    g_test_add_func("/planned/shared", shared_models);
    g_test_add_func("/planned/r", r_works_them_out_again);
    g_test_add_func("/planned/refusals", refusals);
    g_test_add_func("/planned/tasks", tasks_that_change_with_a_factor);
    return g_test_run();
}
