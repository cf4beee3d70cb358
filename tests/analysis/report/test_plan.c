// An analysis plan, from the protocol to the report's verdicts and the R script.
#include "tests/analysis/results.h"

#include <math.h>

#define DESIGN                                                                                     \
    "edition: 2\nparticipants: 6\nrepetitions: 3\n"                                                \
    "settings: {scenario: abstract, abstract.objects: 30, tasks: [count-targets], "                \
    "training.time: 0}\n"                                                                          \
    "factors:\n  view:\n    solid: {occlusion: none}\n    x-ray: {occlusion: none}\n"

#define PLAN(margin)                                                                               \
    DESIGN "analysis:\n  where: time_s<5000\n  outliers: sd:2\n  hypotheses:\n"                    \
           "    faster: {claim: <i>Sooner</i>, measure: time_s, direction: lower,\n"               \
           "             contrast: {view: [x-ray, solid]}}\n"                                      \
           "    slower: {measure: time_s, direction: higher, contrast: {view: [x-ray, solid]}}\n"  \
           "    alike: {measure: relative_error, margin: " margin ", outliers: none,\n"            \
           "            contrast: {view: {x-ray: 1, solid: -1}}}\n"                                \
           "    errs: {measure: relative_error, chance: 0.2, contrast: {view: solid}}\n"

static void pilot(const char *protocol, const char *database, const char *participants) {
    scratch_file("study.yaml", protocol);
    must_run("sightline", "pilot", "study.yaml", "--db", database, "--participants", participants,
             "--size", "64x48");
}

static void check_refuses_a_faulty_plan(void) {
    static const char *const cases[][2] = {
        {"measure: time, contrast: {view: [x-ray, solid]}", "no measure \"time\""},
        {"measure: correct, contrast: {view: [x-ray, solid]}", "no measure \"correct\""},
        {"measure: time_s, contrast: {veiw: [x-ray, solid]}", "Did you mean \"view\""},
        {"measure: time_s, contrast: {view: [xray, solid]}", "Did you mean \"x-ray\""},
        {"measure: time_s, contrast: {view: {x-ray: 1, solid: 1}}", "sum to 2"},
        {"measure: time_s", "needs either a contrast"},
        {"measure: time_s, chance: 1, margin: 0.1", "ratio above 1"},
        {"measure: time_s, chance: 1, direction: not-lower", "needs a margin"},
        {"measure: time_s, chance: 1, where: task=find-object", "no task \"find-object\""},
        {"measure: time_s, chance: 1, outliers: sd", "a method and a width"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf(DESIGN "analysis:\n  hypotheses:\n    h: {%s}\n", cases[i][0]);
        g_auto(Outcome) outcome = run_program("sightline", "check", scratch_file("bad.yaml", text));
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, "bad.yaml:11:");
        assert_contains(outcome.err, cases[i][1]);
    }
}

static void check_writes_a_preregistration(void) {
    must_run("sightline", "check", scratch_file("good.yaml", PLAN("2")), "--preregistration",
             "plan.md");
    g_autofree char *text = read_file(scratch_path("plan.md"));
    assert_contains(text, "In log time_s, the contrast (view: x-ray − solid) is below zero");
    assert_contains(text, "Outliers are removed by sd:2");
    assert_contains(text, "Participants: 6");
}

static void the_report_opens_with_verdicts(void) {
    const char *words = report_words("planned");
    assert_contains(words, "before the first participant, and has not changed");
    assert_contains(words, "&lt;i&gt;Sooner&lt;/i&gt; |Supported|ratio 0.");
    assert_contains(words, "Family: main. |Not\u00a0supported|ratio 0.");
    assert_contains(words, "within 2. Only rows with time_s&lt;5000. Family: main. |Supported|");
    g_assert_true(strstr(words, "Supported") < strstr(words, "Everything below is exploratory"));
    g_assert_true(
        g_file_test(scratch_path("planned-figures/01-hypotheses.pdf"), G_FILE_TEST_EXISTS));
}

static void a_later_change_is_shown(void) {
    pilot(PLAN("2"), "changed.db", "1");
    pilot(PLAN("3"), "changed.db", "2");
    const char *words = report_words("changed");
    assert_contains(words, "plan was changed after the first participant");
    assert_contains(words, "alike (not as first planned)");
    assert_contains(words, "after 1 participant. Before: In relative_error");
    g_assert_null(strstr(words, "faster (not as"));
    pilot(DESIGN, "late.db", "1");
    assert_contains(report_words("late"), "no analysis plan");
    pilot(PLAN("2"), "late.db", "2");
    assert_contains(report_words("late"), "faster was added");
}

static void the_report_takes_options(void) {
    g_free(analyzed("report planned.db --out chosen.html --where participant!=sim001 --width 3in "
                    "--label 'x-ray=Seen <through>' --outliers mad:3"));
    g_autofree char *html = read_file(scratch_path("chosen.html"));
    assert_contains(html, "departs from the analysis plan");
    assert_contains(html, "Seen &lt;through&gt;");
    assert_contains(html, "n = 5.");
    assert_contains(html, "--outliers mad:3");
    assert_contains(html, "viewBox=\"0 0 216 ");
    assert_refused("report planned.db --where veiw=solid", "no column \"veiw\"");
    assert_refused("report planned.db --width 8", "with the unit");
}

static void r_gives_the_same_numbers(void) {
    g_free(analyzed("export planned.db --out out --excel"));
    g_autofree char *out = r_output("out/analysis.R");
    if (!out)
        return;
    const char *words = report_words("planned");
    double f = number_after(words, "effect of view on response time", ") = ");
    g_assert_cmpfloat_with_epsilon(number_after(out, "== count-targets: time_s", ") = "), f,
                                   0.01 + f / 500);
    for (const char *const *name = (const char *const[]){"alike", "errs", NULL}; *name; name++) {
        g_autofree char *lead = g_strdup_printf("%s: Holm p = ", *name);
        const char *row = strstr(strstr(words, *name), "]|") + 2;
        g_assert_cmpfloat_with_epsilon(number_after(out, "== Hypotheses", lead),
                                       g_ascii_strtod(strchr(row, '.'), NULL), 0.003);
    }
    double ratio = number_after(words, "Sooner", "ratio ");
    g_assert_cmpfloat_with_epsilon(exp(number_after(out, "Hypothesis faster", "estimate = ")),
                                   ratio, 0.001);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    pilot(PLAN("2"), "planned.db", "6");
    query(scratch_path("planned.db"),
          "UPDATE trials SET time_s = time_s / (1 + 2 * condition), "
          "relative_error = (attempt * 7 + seed + length(time_s)) % 5 / 10.0");
    g_test_add_func("/plan/refusals", check_refuses_a_faulty_plan);
    g_test_add_func("/plan/preregistration", check_writes_a_preregistration);
    g_test_add_func("/plan/verdicts", the_report_opens_with_verdicts);
    g_test_add_func("/plan/changes", a_later_change_is_shown);
    g_test_add_func("/plan/options", the_report_takes_options);
    g_test_add_func("/plan/r", r_gives_the_same_numbers);
    return g_test_run();
}
