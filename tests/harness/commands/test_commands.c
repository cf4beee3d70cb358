// Slips that an experimenter makes on the command line.
#include "tests/support/support.h"

#include <string.h>

static void assert_refused(Outcome outcome, const char *message) {
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, message);
    outcome_clear(&outcome);
}

// Before a window opens, and so before anyone has given consent.
static void test_unusable_database(void) {
    scratch_file("study.yaml", "consent: Agreed?\nsettings: {abstract.objects: 5}\n");
    const char *const commands[] = {"run", "pilot"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        assert_refused(run_program("sightline", commands[i], ".", "--db", ""), "not a plain file");
        assert_refused(run_program("sightline", commands[i], ".", "--db", "absent/a.db"),
                       "Choose another with --db");
    }
}

static void test_two_trials(void) {
    assert_refused(run_program("sightline", "replay", "a.db", "--trial", "1", "--attempt", "2"),
                   "Give one");
}

static void test_finding_a_setting(void) {
    g_autofree char *by_value = output_of("sightline", "settings", "piecewise");
    assert_contains(by_value, "camera: pinhole");
    g_autofree char *by_name = output_of("sightline", "settings", "frame_rate");
    g_assert_true(g_str_has_prefix(by_name, "frame_rate: "));
    assert_refused(run_program("sightline", "settings", "zebra"), "no setting");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_unsetenv("DISPLAY");
    g_unsetenv("WAYLAND_DISPLAY");
    g_test_add_func("/commands/unusable-database", test_unusable_database);
    g_test_add_func("/commands/two-trials", test_two_trials);
    g_test_add_func("/commands/finding-a-setting", test_finding_a_setting);
    return g_test_run();
}
