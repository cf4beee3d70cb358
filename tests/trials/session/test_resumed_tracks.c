// A staircase goes on after a restart exactly as it would have without one.
#include "tests/trials/rig.h"

#include <stdio.h>

#define DEPTH "settings: {tasks: [judge-depth], abstract.objects: 12}\n"

// The values asked for over a run, in which the participant may leave before every trial.
static char *values_of_run(const char *staircase, bool interrupted) {
    g_autofree char *text = g_strconcat(
        "scenes: shared\n" DEPTH
        "staircases:\n  s: {setting: depth.difference, trials: 12, minimum: 0.02, maximum: 0.5, ",
        staircase, "}\n", NULL);
    g_auto(Rig) rig = rig_start(text);
    for (const char *answer = "++-+x++--+++"; *answer; answer++) {
        if (interrupted)
            rig_restart(&rig);
        const Trial *trial = rig_skip_pages(&rig)->trial;
        Reply reply = {.options = {g_str_equal(trial->truth, "B") == (*answer == '+')},
                       .option_count = 1};
        g_autoptr(Trace) trace = trace_new(64, 48, 0);
        Ending ending = {*answer == 'x' ? TRIAL_TIMEOUT : TRIAL_ANSWERED, &reply, 1, 1, trace};
        g_assert_true(session_end_trial(rig.session, &ending, NULL));
    }
    g_clear_pointer(&rig.session, session_free);
    char *values = g_strdup(query(
        rig.database,
        "SELECT quote(intensity) FROM trials UNION ALL SELECT quote(threshold) FROM thresholds"));
    g_assert_cmpstr(
        query(rig.database, "SELECT count(*) FROM trial_values WHERE name = 'staircase_shown'"), ==,
        "12");
    g_assert_cmpint(remove(rig.database), ==, 0);
    return values;
}

static void test_resuming(void) {
    static const char *const staircases[] = {
        "method: quest+, function: weibull",
        "start: 0.3, step: [0.1, 0.05], scale: log, target: 0.7"};
    for (size_t i = 0; i < G_N_ELEMENTS(staircases); i++) {
        g_autofree char *straight = values_of_run(staircases[i], false),
                        *resumed = values_of_run(staircases[i], true);
        g_assert_cmpstr(straight, ==, resumed);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tracks/resuming", test_resuming);
    return g_test_run();
}
