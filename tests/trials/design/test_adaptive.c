// The adaptive methods against simulated observers of known threshold. With --verbose, this prints
// the table of docs/thresholds.md.
#include "db/read/tracks.h"
#include "tests/trials/rig.h"

#include <math.h>
#include <string.h>

enum {
    TRIALS = 60
};

static Study *study_with(const char *keys) {
    g_autofree char *text = g_strdup_printf(
        SMALL
        "staircases:\n  s: {setting: trial.exposure, trials: %d, minimum: 0.01, maximum: 1, %s}\n",
        TRIALS, keys);
    return study_of(text);
}

// Chooses between two, with 2% lapses, by a Weibull function of slope 3.5 that is 80% right at
// about `scale`.
static double observer_chance(double scale, double value) {
    return 0.5 + 0.48 * (1 - exp(-pow(value / scale, 3.5)));
}

static double observer_threshold(double scale, double share) {
    return scale * pow(-log(1 - (share - 0.5) / 0.48), 1 / 3.5);
}

typedef struct {
    double bias, spread; // of the estimate over the truth, in natural logarithms, marked ones apart
    double marked, covered;
} Performance;

// The observers' scales lie from `least` to twice that.
static Performance simulate(const char *keys, int observers, double least) {
    g_autoptr(Study) study = study_with(keys);
    const Staircase *staircase = study->protocol->staircases;
    const StoredStaircase *stored =
        stored_staircase(stored_staircases(study->record->design, study->arena), "s");
    Random random = random_stream(17, "observers");
    double sum = 0, squares = 0, kept = 0, covered = 0;
    for (int observer = 0; observer < observers; observer++) {
        g_autoptr(Arena) arena = arena_new();
        double scale = least * pow(2, random_unit(&random)), asked[TRIALS], shown[TRIALS];
        Track track = track_start(staircase, arena);
        while (!track_finished(&track)) {
            asked[track.trials] = track.value;
            shown[track.trials] = NAN;
            track_record(&track, NAN, random_chance(&random, observer_chance(scale, track.value)));
        }
        Threshold found = track_threshold(&track);
        if (track_problem(stored, &(StoredTrack){asked, shown, track.trials, track.reversals,
                                                 found.low, found.high}))
            continue;
        double truth = observer_threshold(scale, stored->target), error = log(found.value / truth);
        kept++;
        sum += error;
        squares += error * error;
        covered += found.low <= truth && truth <= found.high;
    }
    return (Performance){sum / kept, sqrt(squares / kept - pow(sum / kept, 2)),
                         1 - kept / observers, covered / kept};
}

#define LOG_STEPS "scale: log, start: 0.4, "
#define QUEST "method: quest+, function: weibull, target: 0.75, "

static const struct {
    const char *keys;
    double most_bias, most_spread;
} methods[] = {
    {"start: 0.3, step: [0.04, 0.04, 0.02]", 0.04, 0.18},
    {"start: 0.3, step: [0.04, 0.04, 0.02], down: 3", 0.06, 0.15},
    {LOG_STEPS "step: [0.2, 0.2, 0.1]", 0.08, 0.19},
    {"start: 0.3, step: [0.02, 0.02, 0.007], target: 0.75", 0.08, 0.17},
    {LOG_STEPS "step: [0.1, 0.1, 0.03], target: 0.75", 0.06, 0.17},
    {LOG_STEPS "step: [0.07, 0.07, 0.02], target: 0.85", 0.1, 0.16},
    {QUEST "slope: 3.5", 0.02, 0.12},
    {QUEST "slope: [1.5, 2.5, 4, 7]", 0.05, 0.14},
};

static void test_bias_and_spread(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        Performance found = simulate(methods[i].keys, 1000, 0.1);
        g_test_message("%s | bias %+.1f%% | spread %.1f%% | marked %.1f%% | covered %.1f%%",
                       methods[i].keys, 100 * expm1(found.bias), 100 * found.spread,
                       100 * found.marked, 100 * found.covered);
        g_assert_cmpfloat(fabs(found.bias), <, methods[i].most_bias);
        g_assert_cmpfloat(found.spread, <, methods[i].most_spread);
        g_assert_cmpfloat(found.marked, <, 0.05);
        g_assert_true(!strstr(methods[i].keys, "quest") || found.covered > 0.92);
    }
}

static void test_thresholds_out_of_range_are_marked(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        double blind = simulate(methods[i].keys, 100, 10).marked,
               keen = simulate(methods[i].keys, 100, 0.001).marked;
        g_test_message("%s | only guesses: %.0f%% | sees all: %.0f%%", methods[i].keys, 100 * blind,
                       100 * keen);
        g_assert_cmpfloat(MIN(blind, keen), >, 0.7);
    }
}

// At the target the steps cancel, so over a long track that is the share of right answers.
static void test_weighted_reaches_any_target(void) {
    static const char *const rules[] = {"target: 0.6", "target: 0.9", "target: 0.8, down: 2",
                                        "target: 0.7, down: 3, up: 2"};
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autofree char *keys =
            g_strconcat("scale: log, start: 0.1, step: 0.002, ", rules[i], NULL);
        g_autoptr(Study) study = study_with(keys);
        Track track = track_start(study->protocol->staircases, study->arena);
        Random random = random_stream(i, "answers");
        double sum = 0;
        for (int trial = 0; trial < 40000; trial++) {
            sum += observer_chance(0.1, track.value);
            track_record(&track, NAN, random_chance(&random, observer_chance(0.1, track.value)));
        }
        g_assert_cmpfloat_with_epsilon(sum / 40000, track.staircase->target, 0.01);
    }
}

// The definition, written out: Bayes's rule, and the entropy after either answer.
static double expected_entropy(double *posterior, double level, int keep) {
    static const double thresholds[] = {0.2, 0.4, 0.6}, slopes[] = {5, 20};
    double expected = 0;
    for (int right = 0; right < 2; right++) {
        double after[6], sum = 0;
        for (int i = 0; i < 6; i++) {
            double chance = 0.25 + 0.74 / (1 + exp(slopes[i / 3] * (level - thresholds[i % 3])));
            sum += after[i] = posterior[i] * (right ? chance : 1 - chance);
        }
        for (int i = 0; i < 6; i++) {
            expected -= after[i] * log(after[i] / sum);
            if (right == keep)
                posterior[i] = after[i] / sum;
        }
    }
    return expected;
}

static void test_quest_minimises_entropy(void) {
    g_autoptr(Study) study = study_with(
        "method: quest+, harder: higher, levels: 12, slope: [5, 20], guess: 0.25, lapse: 0.01, "
        "threshold: {values: [0.2, 0.4, 0.6], weights: [1, 2, 1]}");
    Track track = track_start(study->protocol->staircases, study->arena);
    double posterior[] = {0.125, 0.25, 0.125, 0.125, 0.25, 0.125};
    for (const char *answer = "++-+--+++-+-"; *answer; answer++) {
        for (int i = 0; i < 12; i++)
            g_assert_cmpfloat(expected_entropy(posterior, track.value, -1), <=,
                              expected_entropy(posterior, 0.01 + 0.09 * i, -1) + 1e-6);
        // It learns from what was shown, not from what it asked for.
        expected_entropy(posterior, 0.9 * track.value, *answer == '+');
        track_record(&track, 0.9 * track.value, *answer == '+');
    }
    double mean = 0;
    for (int i = 0; i < 6; i++)
        mean += posterior[i] * 0.2 * (1 + i % 3);
    g_assert_cmpfloat_with_epsilon(track_threshold(&track).value, mean, 1e-9);
}

static void test_whole_numbers(void) {
    g_autoptr(Study) study = study_of(
        SMALL "staircases:\n  s: {setting: abstract.objects, start: 12, minimum: 10, maximum: 20, "
              "step: 0.4, target: 0.75, harder: higher}\n");
    Track track = track_start(study->protocol->staircases, study->arena);
    for (int i = 0; i < 5; i++)
        track_record(&track, NAN, true);
    g_assert_cmpfloat(track.value, ==, 14);
    track_record(&track, NAN, false);
    g_assert_cmpfloat(track.value, ==, 13);
}

static void test_usual_range(void) {
    g_autoptr(Study) study =
        study_of(SMALL "staircases:\n  s: {setting: depth.difference, method: quest+}\n  t: "
                       "{setting: depth.difference, method: quest+, maximum: 0.1}\n");
    const Staircase *staircases = study->protocol->staircases;
    g_assert_cmpfloat(staircases[0].minimum, ==, 0.005);
    g_assert_cmpfloat(staircases[0].maximum, ==, 0.25);
    g_assert_cmpfloat(staircases[1].maximum, ==, 0.1);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"start: 1, step: 0.1, scale: log", "minimum above 0"},
        {"start: 1, step: 2, scale: log, minimum: 0.1", "write 0.301"},
        {"start: 1, step: 1, slope: 3", "no use for slope"},
        {"start: 1, step: 1, method: up-down, target: 0.8", "no use for target"},
        {"method: quest+, minimum: 1", "has no maximum"},
        {"method: quest+, minimum: 1, maximum: 1", "above minimum"},
        {"method: quest+, minimum: 1, maximum: 2, step: 1", "no use for step"},
        {"method: quest+, minimum: 1, maximum: 2, target: 0.4", "does not rise through 0.4"},
        {"method: quest+, minimum: 1, maximum: 2, slope: [1, 0]", "above 0"},
        {"method: quest+, minimum: 1, maximum: 2, lapse: often", "\"often\" is none"},
        {"method: quest+, minimum: 1, maximum: 2, threshold: {mean: 1}", "both mean and deviation"},
        {"method: quest+, minimum: 1, maximum: 2, threshold: {mean: 9, deviation: 0.1}",
         "none of its values"},
        {"method: quest+, minimum: 1, maximum: 2, guess: {values: [0, 0.5], weights: [1]}",
         "needs 2 weights"},
        {"method: quest+, minimum: 1, maximum: 2, threshold: {count: 1001}, slope: {count: 99}",
         "99099 functions"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("staircases:\n  s: {setting: trial.exposure, %s}\n", cases[i][0]);
        assert_contains(refusal_of(text), "study.yaml:2");
        assert_contains(refusal_of(text), cases[i][1]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/adaptive/weighted", test_weighted_reaches_any_target);
    g_test_add_func("/adaptive/quest", test_quest_minimises_entropy);
    g_test_add_func("/adaptive/whole-numbers", test_whole_numbers);
    g_test_add_func("/adaptive/usual-range", test_usual_range);
    g_test_add_func("/adaptive/refusals", test_refusals);
    g_test_add_func("/adaptive/bias-and-spread", test_bias_and_spread);
    g_test_add_func("/adaptive/out-of-range", test_thresholds_out_of_range_are_marked);
    return g_test_run();
}
