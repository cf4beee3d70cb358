// A question's time leaves out pauses, after Esc and after a loss of focus.
#include "tests/harness/desk.h"

#include <signal.h>

static void test_pause(void) {
    scratch_file("study.yaml", "language: de\nsettings: {abstract.objects: 5}\n"
                               "before: [{questionnaire: nasa-tlx}]\n");
    desk_start("run study.yaml --db results.db --verbose");
    desk_go_to("question: ");
    gint64 began = g_get_monotonic_time();
    desk_do("key Escape");
    desk_expect("page: Die Studie abbrechen?");
    desk_do("sleep 2 key Return");
    desk_expect("question: ");
    desk_do("search --class sightline windowfocus --sync sleep 0.5 search --maxdepth 0 --name .* "
            "windowfocus");
    desk_expect("page: ");
    desk_do("sleep 2 search --class sightline windowfocus --sync");
    desk_do("key Return");
    desk_expect("question: ");
    desk_do("key Right Return");
    desk_expect("question: ");
    double passed = (double)(g_get_monotonic_time() - began) / G_USEC_PER_SEC;
    desk_finish(SIGTERM);
    double stored =
        g_ascii_strtod(query(scratch_path("results.db"), "SELECT time_s FROM answers"), NULL);
    g_assert_cmpfloat(stored, >, 0);
    g_assert_cmpfloat(stored, <, passed - 3);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    desk_open();
    g_test_add_func("/question-time/pause", test_pause);
    int status = g_test_run();
    desk_close();
    return status;
}
