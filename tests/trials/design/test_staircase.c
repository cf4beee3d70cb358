#include "base/random.h"
#include "trials/design/staircase.h"

#include <math.h>

static const double STEPS[] = {0.08, 0.04, 0.02, 0.01};

static Staircase two_down(void) {
    return (Staircase){"a", "opacity", 0.9, 0, 1, STEPS, 4, -1, 2, 1, .trials = 300, .discard = 6};
}

static void test_by_hand(void) {
    Staircase staircase = two_down();
    staircase.discard = 0;
    staircase.reversals = 2;
    Track track = track_start(&staircase, NULL);
    const char *answers = "+++++-++";
    const double after[] = {0.9, 0.82, 0.82, 0.74, 0.74, 0.78, 0.78, 0.76};
    g_assert_true(isnan(track_threshold(&track).value));
    for (int i = 0; answers[i]; i++) {
        g_assert_false(track_finished(&track));
        track_record(&track, NAN, answers[i] == '+');
        g_assert_cmpfloat_with_epsilon(track.value, after[i], 1e-12);
    }
    g_assert_true(track_finished(&track));
    g_assert_cmpfloat_with_epsilon(track_threshold(&track).value, (0.74 + 0.78) / 2, 1e-12);
}

static void test_range(void) {
    Staircase staircase = two_down();
    Track track = track_start(&staircase, NULL);
    for (int i = 0; i < 10; i++)
        track_record(&track, NAN, false);
    g_assert_cmpfloat(track.value, ==, 1);
    for (int i = 0; i < 200; i++)
        track_record(&track, NAN, true);
    g_assert_cmpfloat(track.value, ==, 0);
}

// The observer is right with probability 1/2 + 1/2 logistic((easiness - 0.4) / 0.05).
static void test_convergence(void) {
    const int runs = 100;
    Random random = random_stream(1, "observer");
    for (int rule = 0; rule < 4; rule++) {
        Staircase staircase = two_down();
        bool mirrored = rule >= 2;
        staircase.down = 2 + rule % 2;
        staircase.harder = mirrored ? 1 : -1;
        staircase.start = mirrored ? 0.1 : 0.9;
        double sum = 0, share = 2 * pow(0.5, 1.0 / staircase.down) - 1;
        for (int run = 0; run < runs; run++) {
            Track track = track_start(&staircase, NULL);
            while (!track_finished(&track)) {
                double easiness = mirrored ? 1 - track.value : track.value;
                track_record(
                    &track, NAN,
                    random_chance(&random, 0.5 + 0.5 / (1 + exp((0.4 - easiness) / 0.05))));
            }
            sum += mirrored ? 1 - track_threshold(&track).value : track_threshold(&track).value;
        }
        g_assert_cmpfloat_with_epsilon(sum / runs, 0.4 + 0.05 * log(share / (1 - share)), 0.008);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/staircase/by-hand", test_by_hand);
    g_test_add_func("/staircase/range", test_range);
    g_test_add_func("/staircase/convergence", test_convergence);
    return g_test_run();
}
