// Frame rates, against a stand-in for a display with vsync at 60 and 144 Hz.
#include "base/random.h"
#include "harness/run/pacing.h"
#include "harness/study/frame_cost.h"
#include "tests/harness/desk.h"

#include <math.h>
#include <signal.h>

static Refresh display(double hz) {
    return (Refresh){hz, hz, true};
}

// Steps through refreshes one by one. Gives the frames a second, and how much their gaps differ.
static double simulate(double hz, double cost, double hold, double *spread) {
    enum {
        SHOWN = 200
    };
    Random random = random_stream(1, "jitter");
    int refresh = 0, least = G_MAXINT, most = 0;
    for (int frame = 0; frame < SHOWN; frame++) {
        int last = refresh;
        double woke = last / hz + random_below(&random, 300) * 1e-6;
        while (refresh / hz <= woke + fmax(cost, hold))
            refresh++;
        least = MIN(least, refresh - last);
        most = MAX(most, refresh - last);
    }
    *spread = most - least;
    return SHOWN * hz / refresh;
}

static void test_whole_refreshes(void) {
    const struct {
        double hz, slow, matched;
    } cases[] = {{60, 0.0175, 30}, {144, 0.0175, 48}, {60, 0.009, 60},  {144, 0.009, 72},
                 {60, 0.035, 20},  {144, 0.004, 144}, {144, 0.03, 28.8}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Refresh refresh = display(cases[i].hz);
        double rate = pacing_matched_rate(refresh, cases[i].slow), spread = 0;
        g_assert_cmpfloat_with_epsilon(rate, cases[i].matched, 1e-9);
        for (int slow = 0; slow < 2; slow++) {
            double cost = slow ? cases[i].slow : 0.002;
            g_assert_cmpfloat_with_epsilon(simulate(cases[i].hz, cost, 0, &spread),
                                           pacing_rate_shown(refresh, cost, 0), 1e-6);
            g_assert_cmpfloat_with_epsilon(
                simulate(cases[i].hz, cost, pacing_hold(refresh, rate), &spread), rate, 1e-6);
            g_assert_cmpfloat(spread, ==, 0);
        }
    }
}

static char *warning_of(double hz, double fast, double slow, double limit, bool matched) {
    const Task *task = task_find("find-object");
    return frame_cost_warning(
        (FrameCost[]){{task, fast, limit, matched, fast}, {task, slow, limit, matched, slow}}, 2,
        display(hz));
}

static void test_warning(void) {
    g_autofree char *free_running = warning_of(60, 0.002, 0.0175, 0, false);
    assert_contains(free_running, "at 60 frames a second in one condition and at 30");
    assert_contains(free_running, "`frame_rate: matched` for all conditions, which gives 30");
    g_autofree char *limited = warning_of(60, 0.002, 0.0175, 42, false);
    assert_contains(limited, "at 42 frames a second in one condition and at 30");
    g_assert_null(warning_of(60, 0.002, 0.0175, 30, false));
    g_assert_null(warning_of(60, 0.002, 0.0175, 0, true));
    g_assert_null(warning_of(60, 0.002, 0.009, 0, false));
    g_autofree char *quicker = warning_of(144, 0.002, 0.009, 0, false);
    assert_contains(quicker, "at 144 frames a second in one condition and at 72");
}

static void test_report(void) {
    g_autofree char *report = output_of(
        "sightline", "check",
        scratch_file("study.yaml",
                     "factors: {size: {few: {abstract.objects: 5}, many: {abstract.objects: 9}}}"),
        "--timing", "--size", "160x160");
    assert_contains(report, "size=many, count-targets");
}

static void begin_and_stop(const char *more, const char *says) {
    g_autofree char *arguments =
        g_strdup_printf("run matched.yaml --db matched.db --size 320x240 --verbose %s", more);
    desk_start(arguments);
    desk_await(says);
    desk_go_to("stimulus");
    desk_finish(SIGTERM);
}

static void test_measured_once(void) {
    scratch_file("matched.yaml",
                 "participants: 8\nsettings: {frame_rate: matched}\nfactors: "
                 "{size: {few: {abstract.objects: 5}, many: {abstract.objects: 9}}}");
    const char *database = scratch_path("matched.db");
    desk_open();
    begin_and_stop("--station 1/2", "measuring");
    const char *rates = "SELECT matched_rate_hz FROM sessions ORDER BY started_at";
    double divisor = USUAL_REFRESH_HZ / g_ascii_strtod(query(database, rates), NULL);
    g_assert_cmpfloat_with_epsilon(divisor, round(divisor), 1e-6);
    // No measurement gives this rate, so whoever has it took it from the file.
    must_run("sqlite3", database, "UPDATE sessions SET matched_rate_hz = 7");
    begin_and_stop("--station 1/2", "^warning: .* only 7 frames a second");
    begin_and_stop("--station 2/2", "measuring");
    desk_close();
    g_assert_cmpstr(query(database, "SELECT station, matched_rate_hz = 7 FROM sessions ORDER BY 1"),
                    ==, "1/2|1\n1/2|1\n2/2|0");
}

// How fast this machine is just now decides which fraction it is, but not of what.
static void test_stand_in(void) {
    scratch_file("matched.yaml",
                 "participants: 2\nsettings: {frame_rate: matched, abstract.objects: 5}");
    desk_open();
    g_setenv("LD_PRELOAD", STAND_IN_DISPLAY, TRUE);
    g_setenv("ASAN_OPTIONS", "verify_asan_link_order=0:detect_leaks=0", TRUE);
    for (const char *const *hz = CHOICES("60", "144"); *hz; hz++) {
        g_setenv("STAND_IN_HZ", *hz, TRUE);
        g_autofree char *report =
            output_of("sightline", "check", "matched.yaml", "--timing", "--size", "160x160");
        g_autofree char *heading = g_strdup_printf("160x160 at %s Hz", *hz);
        assert_contains(report, heading);
        desk_start("run matched.yaml --db stand-in.db --size 320x240 --verbose");
        desk_expect("page");
        desk_finish(SIGTERM);
    }
    g_unsetenv("LD_PRELOAD");
    desk_close();
    g_assert_cmpstr(
        query(scratch_path("stand-in.db"),
              "SELECT refresh_hz, abs(refresh_hz / matched_rate_hz - round(refresh_hz / "
              "matched_rate_hz)) < 1e-6 FROM sessions ORDER BY 1"),
        ==, "60.0|1\n144.0|1");
}

static void test_ending(void) {
    for (const double *hz = (const double[]){59.95, 60, 60.02, 144, 0}; *hz > 0; hz++)
        for (int ms = 1; ms < 1000; ms += 7) {
            double shown = ceil(pacing_ending(display(*hz), ms / 1000.0) * *hz + 0.01) / *hz;
            g_assert_cmpfloat(fabs(shown - fmax(ms / 1000.0, 1 / *hz)), <=, 0.5001 / *hz);
        }
    g_assert_cmpfloat(pacing_ending((Refresh){60, 900, false}, 0.5), ==, 0.5);
    g_assert_true(isinf(pacing_ending(display(60), INFINITY)));
}

// A busy machine can only lengthen an exposure, so the shortest of three is judged.
static void test_exposure(void) {
    scratch_file("brief.yaml",
                 "repetitions: 3\ntasks: {own: {prompt: Well?, response: choice, options: [a, b], "
                 "ask: after}}\nsettings: {abstract.objects: 5, trial.exposure: 0.3}");
    desk_open();
    g_setenv("LD_PRELOAD", STAND_IN_DISPLAY, TRUE);
    g_setenv("ASAN_OPTIONS", "verify_asan_link_order=0:detect_leaks=0", TRUE);
    g_setenv("STAND_IN_HZ", "10", TRUE);
    desk_start("run brief.yaml --db brief.db --size 320x240 --verbose --trust-driver");
    g_unsetenv("LD_PRELOAD");
    for (int i = 0; i < 3; i++) {
        desk_go_to("stimulus");
        desk_expect("choice");
        desk_do("key 1");
    }
    desk_expect("page");
    desk_finish(SIGTERM);
    desk_close();
    g_assert_cmpstr(
        query(scratch_path("brief.db"), "SELECT round(min(total_time_s - time_s), 1) FROM trials"),
        ==, "0.3");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pacing/whole-refreshes", test_whole_refreshes);
    g_test_add_func("/pacing/warning", test_warning);
    g_test_add_func("/pacing/report", test_report);
    g_test_add_func("/pacing/measured-once", test_measured_once);
    g_test_add_func("/pacing/stand-in", test_stand_in);
    g_test_add_func("/pacing/ending", test_ending);
    g_test_add_func("/pacing/exposure", test_exposure);
    return g_test_run();
}
