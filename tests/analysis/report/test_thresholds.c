// Staircases and constant stimuli from the protocol to the report.
#include "tests/analysis/results.h"

#include <math.h>

#define DEPTH "settings: {tasks: [judge-depth], abstract.objects: 12}\n"
#define DECLARED                                                                                   \
    "edition: 2\nsettings: {abstract.objects: 12, truth: yes}\ntasks:\n  seen: {prompt: Seen?, "   \
    "response: choice, options: [yes, no]}\n"

static void pilot(const char *name, const char *text) {
    g_autofree char *protocol = g_strconcat(name, ".yaml", NULL),
                    *database = g_strconcat(name, ".db", NULL);
    scratch_file(protocol, text);
    must_run("sightline", "pilot", protocol, "--db", database, "--size", "64x48");
}

// What `check` says as it refuses a protocol. Never freed.
static const char *refusal_of(const char *text) {
    scratch_file("refused.yaml", text);
    g_auto(Outcome) outcome = run_program("sightline", "check", "refused.yaml");
    g_assert_cmpint(outcome.status, ==, 2);
    return g_intern_string(outcome.err);
}

#define FAR "settings: {tasks: [judge-depth], abstract.objects: 12, depth.difference: 5}\n"

static void test_value_out_of_reach(void) {
    scratch_file("old.yaml", FAR);
    g_auto(Outcome) outcome = run_program("sightline", "check", "old.yaml");
    g_assert_cmpint(outcome.status, ==, 0);
    assert_contains(outcome.err, "warning: old.yaml:1: depth.difference is 5, but 6 of 6 scenes");
    assert_contains(refusal_of("edition: 2\n" FAR), "depth.difference is 5, but 40 of 40 scenes");
    assert_contains(
        refusal_of(
            "edition: 2\n" DEPTH
            "staircases:\n  s: {setting: depth.difference, start: 0.1, minimum: 0.1, step: 0.2}"),
        "the staircase \"s\" can ask for");
    assert_contains(refusal_of("edition: 2\n" DEPTH
                               "staircases:\n  s: {setting: depth.difference, method: "
                               "quest+, start: 0.1, minimum: 0.1, maximum: 8}"),
                    "Give the staircase `maximum: 0.1`");
    pilot("far",
          "participants: 1\n" DEPTH
          "staircases:\n  s: {setting: depth.difference, start: 5, step: 0.1, trials: 10}\n");
    g_auto(Outcome) described = analyze("describe far.db --dv threshold");
    assert_contains(described.err, "sim001, s: not shown");
}

static void test_scenes_are_replaced(void) {
    const char *worst = "SELECT max(abs(value / 0.15 - 1)) > 0.1, count(*) FROM trial_values WHERE "
                        "name = 'shown_depth_difference'";
#define NEAR                                                                                       \
    "participants: 1\nrepetitions: 12\nsettings: {tasks: [judge-depth], abstract.objects: 12, "    \
    "depth.difference: 0.15}\n"
    pilot("kept", NEAR);
    g_assert_cmpstr(query(scratch_path("kept.db"), worst), ==, "1|12");
    pilot("replaced", "edition: 2\n" NEAR);
    g_assert_cmpstr(query(scratch_path("replaced.db"), worst), ==, "0|12");
}

static void test_track_at_its_limit(void) {
    pilot(
        "limit",
        "participants: 2\nsettings: {tasks: [judge-depth], abstract.objects: 40}\nstaircases:\n"
        "  s: {setting: depth.difference, start: 0.01, step: 0.001, maximum: 0.01, trials: 24}\n");
    assert_refused("describe limit.db --dv threshold", "Left out 2 tracks");
    g_free(analyzed("describe limit.db --dv threshold --include marked"));
    g_free(analyzed("export limit.db --out limit"));
    assert_refused("describe limit/thresholds.csv --dv threshold", "sim002, s: at maximum");
    assert_contains(report_words("limit"), "sim001, s: at maximum");
}

static void test_declared_task(void) {
    pilot("declared",
          "participants: 4\n" DECLARED "factors:\n  size: {small: {}, large: {}}\nstaircases:\n"
          "  q: {setting: trial.exposure, method: quest+, function: weibull, minimum: 0.02, "
          "maximum: 1, trials: 30}\n");
    g_auto(Outcome) outcome = analyze("describe declared.db --dv threshold --csv");
    g_assert_null(strstr(outcome.err, "Left out"));
    g_assert_cmpfloat_with_epsilon(log(csv_number(outcome.out, "small", "mean") / sqrt(0.02)), 0,
                                   0.5);
    const char *words = report_words("declared");
    assert_contains(words, "What each trial showed");
    assert_contains(words, "curve declared.db --where task=seen --where staircase=q");
    assert_contains(words, "effect of size on trial.exposure threshold");
}

static void test_constant_stimuli_and_detection(void) {
    scratch_file("levels.csv",
                 "strength,truth\n1,yes\n2,yes\n3,yes\n4,yes\n1,no\n2,no\n3,no\n4,no\n");
    pilot("constant", "participants: 2\ntrial_list: levels.csv\nvariables: "
                      "[strength]\nrepetitions: 2\n" DECLARED);
    const char *words = report_words("constant");
    assert_contains(words, "Threshold of strength in seen");
    assert_contains(words, "Sensitivity in seen");
    g_autofree char *csv = analyzed("dprime constant.db --csv");
    double hits = g_ascii_strtod(
        query(scratch_path("constant.db"),
              "SELECT avg(correct) FROM trials WHERE participant = 'sim002' AND truth = 'yes'"),
        NULL);
    assert_close(csv_number(csv, "sim002", "hit_rate"), hits);
}

// The reference cannot be picked, so it is on no scale.
static void test_scale_of_panes(void) {
    scratch_file("pairs.csv", "first,second\na,b\nb,c\nc,a\n");
    pilot("panes", "edition: 2\nparticipants: 4\nrepetitions: 3\ntrial_list: pairs.csv\nvariables: "
                   "[first, second]\n"
                   "settings: {abstract.objects: 12}\ntasks:\n  better:\n    prompt: Which?\n    "
                   "response: pane\n"
                   "    panes: [{name: '{first}'}, {name: model, fixed: true, selectable: false}, "
                   "{name: '{second}'}]\n");
    g_autofree char *rows = g_strconcat(
        "participant|winner|loser\n",
        query(scratch_path("panes.db"),
              "SELECT participant, answer, replace(replace(value, answer, ''), '|', '') FROM "
              "trials JOIN trial_values USING (participant, attempt) WHERE name = 'panes_offered'"),
        "\n", NULL);
    scratch_file("choices.csv", g_strdelimit(rows, "|", ','));
    assert_same_results("scale panes.db", "scale choices.csv");
    assert_contains(report_words("panes"), "Scale of the panes in better");
}

static void test_directions(void) {
    pilot("pointing", "edition: 2\nparticipants: 2\nrepetitions: 2\nsettings: {"
                      "scenario: walkthrough, truth: '3 0 2'}\n"
                      "tasks:\n  point: {prompt: Where?, response: direction}\nfactors:\n  light: "
                      "{dim: {}, bright: {}}\n");
    const char *words = report_words("pointing");
    assert_contains(words, "Directions in point");
    assert_contains(words, "effect of light on circular SD");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/thresholds/track-at-its-limit", test_track_at_its_limit);
    g_test_add_func("/thresholds/declared-task", test_declared_task);
    g_test_add_func("/thresholds/constant-stimuli", test_constant_stimuli_and_detection);
    g_test_add_func("/thresholds/scale-of-panes", test_scale_of_panes);
    g_test_add_func("/thresholds/directions", test_directions);
    g_test_add_func("/thresholds/value-out-of-reach", test_value_out_of_reach);
    g_test_add_func("/thresholds/scenes-are-replaced", test_scenes_are_replaced);
    return g_test_run();
}
