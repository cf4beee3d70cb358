// Public data sets against the results that R gives for them.
#include "tests/analysis/results.h"

static void every_case_matches(void) {
    const char *folder = shared_path("data/statistics");
    if (folder)
        g_assert_cmpint(assert_cases_match(folder), >=, 30);
}

static void names_those_dropped(void) {
    const char *path = shared_path("data/statistics/data/bugs.csv");
    if (!path)
        return;
    g_auto(Outcome) outcome =
        analyze("anova '%s' --dv DesireToKill --within Disgustingness,Frighteningness", path);
    assert_contains(outcome.out, "88 participants");
    const char *parts[] = {"5 rows with no value", ": 2 (", "; 10 (", "; 42 (", "; 64 (", "; 80 ("};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(outcome.err, parts[i]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/published/cases", every_case_matches);
    g_test_add_func("/published/dropped", names_those_dropped);
    return g_test_run();
}
