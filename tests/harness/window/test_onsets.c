// Onsets under headless Weston, against the times in the compositor's own messages.
#include "base/platform/clock.h"
#include "harness/window/window.h"
#include "tests/support/support.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>

enum {
    FRAMES = 20
};

// Slow and quick frames take turns, since their lag must not differ unseen.
static bool print_onsets(Window *window, G_GNUC_UNUSED void *data, G_GNUC_UNUSED GError **error) {
    Refresh refresh = window_measure_refresh(window);
    printf("%s %s\n", refresh.onset_method, refresh.video_driver);
    for (int i = 0; i < FRAMES; i++) {
        overlay_clear(glms_vec3_one());
        g_usleep(i % 2 ? 11000 : 0);
        printf("%.6f\n", window_present(window));
    }
    return true;
}

static void die_with_parent(G_GNUC_UNUSED gpointer unused) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GPid start_weston(bool seat) {
    g_setenv("XDG_RUNTIME_DIR", scratch_path(""), TRUE);
    g_setenv("WAYLAND_DISPLAY", "desk", TRUE);
    g_auto(GStrv) words = g_strsplit("weston --backend=headless-backend.so --shell=kiosk-shell.so "
                                     "--socket=desk --no-config --width=320 --height=240",
                                     " ", -1);
    g_autoptr(GStrvBuilder) line = g_strv_builder_new();
    g_strv_builder_addv(line, (const char **)words);
    if (seat)
        g_strv_builder_add(line, "--modules=" WESTON_SEAT);
    g_auto(GStrv) arguments = g_strv_builder_end(line);
    GPid weston = 0;
    g_assert_true(
        g_spawn_async(NULL, arguments, NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL,
                      die_with_parent, NULL, &weston, NULL));
    for (int i = 0; i < 600 && !g_file_test(scratch_path("desk"), G_FILE_TEST_EXISTS); i++)
        g_usleep(50000);
    return weston;
}

static double number_in(const GMatchInfo *match, int group) {
    g_autofree char *text = g_match_info_fetch(match, group);
    return g_ascii_strtod(text, NULL);
}

// On our clock.
static GArray *compositor_times(const char *log) {
    const char *named = strstr(log, "clock_id(");
    g_assert_nonnull(named);
    int clock = (int)g_ascii_strtoll(named + strlen("clock_id("), NULL, 10);
    double offset = INFINITY;
    for (int i = 0; i < 20; i++) {
        double theirs = clock_seconds_since(clock, 0);
        offset = fmin(offset, window_clock() - theirs);
    }
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GRegex) regex = g_regex_new("\\.presented\\(0, (\\d+), (\\d+)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, log, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        double time = number_in(match, 1) + number_in(match, 2) * 1e-9 + offset;
        g_array_append_val(times, time);
    }
    return times;
}

static void test_weston(gconstpointer self) {
    GPid weston = start_weston(true);
    // SDL 2.26 does not free all that it allocates for Wayland.
    g_autofree char *usual = read_file(source_path("tests/leaks.txt"));
    g_autofree char *leaks =
        g_strconcat(usual, "leak:libSDL2\nleak:libdecor\nleak:libwayland\n", NULL);
    g_autofree char *options = g_strconcat("LSAN_OPTIONS=intercept_tls_get_addr=0:suppressions=",
                                           scratch_file("leaks.txt", leaks), NULL);
    // As newer SDL does, this one tries nothing but X11 at first.
    g_auto(Outcome) outcome = run_program("env", "-u", "DISPLAY", "SDL_VIDEODRIVER=x11",
                                          "WAYLAND_DEBUG=client", options, self, "present");
    kill(weston, SIGTERM);
    waitpid(weston, NULL, 0);
    if (outcome.status != 0)
        g_error("%s", outcome.err);
    g_auto(GStrv) lines = g_strsplit(outcome.out, "\n", -1);
    g_assert_cmpstr(lines[0], ==, "wayland-presentation wayland");
    g_autoptr(GArray) times = compositor_times(outcome.err);
    g_assert_cmpuint(times->len, >, FRAMES);
    double worst = 0;
    for (int i = 0; i < FRAMES; i++)
        worst = fmax(worst, fabs(g_ascii_strtod(lines[1 + i], NULL) -
                                 g_array_index(times, double, times->len - FRAMES + i)));
    g_test_message("at worst %.3f ms apart", 1000 * worst);
    g_assert_cmpfloat(worst, <, 0.002);
}

static void test_no_seat(void) {
    GPid weston = start_weston(false);
    g_auto(Outcome) outcome =
        run_program("env", "-u", "DISPLAY", program_path("sightline"), "doctor");
    kill(weston, SIGTERM);
    waitpid(weston, NULL, 0);
    assert_contains(outcome.err, "has no seat");
}

int main(int argc, char **argv) {
    if (g_strcmp0(argv[1], "present") == 0) {
        g_autoptr(GError) error = NULL;
        window_run(&(WindowOptions){"Onsets"}, print_onsets, NULL, &error);
        g_assert_no_error(error);
        return 0;
    }
    g_autofree char *self = g_canonicalize_filename(argv[0], NULL);
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/onsets/weston", self, test_weston);
    g_test_add_func("/onsets/no-seat", test_no_seat);
    return g_test_run();
}
