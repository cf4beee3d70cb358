// A run on a driver that breaks, and its photodiode patch.
#include "base/platform/file.h"
#include "tests/harness/desk.h"

#include <signal.h>
#include <string.h>

#define STUDY                                                                                      \
    "participants: 1\n"                                                                            \
    "settings: {scenario: abstract, abstract.objects: 30, frame_rate: 10, tasks: count-targets}\n"

static void start_with_fault(const char *fault, const char *arguments) {
    g_setenv("DRIVER_FAULT", fault, TRUE);
    g_setenv("LD_PRELOAD", FAULTY_DRIVER, TRUE);
    desk_start(arguments);
    g_unsetenv("LD_PRELOAD");
}

static void test_nobody_is_enrolled(gconstpointer fault) {
    scratch_file("broken", "");
    start_with_fault(fault, "run study.yaml --db refused.db");
    g_assert_cmpint(desk_finish(0), ==, 1);
    g_assert_false(g_file_test(scratch_path("refused.db"), G_FILE_TEST_EXISTS));
    file_remove(scratch_path("broken"));
}

static void assert_patch(int level) {
    for (int attempt = 0; attempt < 300; attempt++, g_usleep(100000)) {
        g_autoptr(Image) screen = desk_photograph();
        if (screen->pixels[0] == level && screen->pixels[4 * (47 * DESK_WIDTH + 47) + 1] == level)
            return;
    }
    g_error("the patch never came to %d", level);
}

static void test_an_error_pauses(void) {
    const char *database = scratch_path("paused.db");
    start_with_fault("memory", "run study.yaml --db paused.db --verbose --photodiode");
    desk_go_to("stimulus: ");
    assert_patch(255);
    scratch_file("broken", "");
    desk_expect("page: Please call");
    assert_patch(0);
    desk_do("key 7 Return"); // tries again, in vain
    desk_expect("page: Please call");
    g_assert_cmpstr(query(database, "SELECT status, answer FROM trials"), ==, "started|");
    file_remove(scratch_path("broken"));
    desk_do("key Return");
    desk_expect("stimulus: ");
    desk_do("key 3 Return");
    desk_expect("page: ");
    desk_finish(SIGTERM);
    g_assert_cmpstr(query(database, "SELECT status, answer, pauses FROM trials"), ==,
                    "answered|3|2");
    g_assert_cmpstr(query(database, "SELECT onset_method, video_driver FROM sessions"), ==,
                    "swap-finish|x11");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_setenv("ASAN_OPTIONS", "verify_asan_link_order=0", TRUE);
    g_setenv("DRIVER_FAULT_FILE", scratch_path("broken"), TRUE);
    scratch_file("study.yaml", STUDY);
    g_test_add_data_func("/run/refuses/wrong-pictures", "depth", test_nobody_is_enrolled);
    g_test_add_data_func("/run/refuses/errors", "memory", test_nobody_is_enrolled);
    g_test_add_func("/run/pauses", test_an_error_pauses);
    desk_open();
    int status = g_test_run();
    desk_close();
    return status;
}
