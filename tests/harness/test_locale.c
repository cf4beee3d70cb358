// Numbers in protocols, generated GLSL and results keep their decimal point in every locale.
#include "tests/support/locales.h"
#include "tests/support/support.h"

static const char PROTOCOL[] = "participants: 4\n"
                               "repetitions: 2\n"
                               "settings: {abstract.objects: 20, light.exposure: 1.25}\n"
                               "factors:\n"
                               "  technique:\n"
                               "    plain: {}\n"
                               "    edges: {occlusion: focus-context}\n";

static char *outputs(const char *picture) {
    must_run("sightline", "view", "--set", "occlusion=focus-context", "--set",
             "light.exposure=1.25", "--size", "160x120", "--out", picture);
    g_autofree char *plan = output_of("sightline", "plan", "study.yaml");
    g_autofree char *settings = output_of("sightline", "settings");
    // The note on outliers has a share that printf writes.
    g_auto(Outcome) means = run_program("sightline-analyze", "describe", "pilot.db", "--dv",
                                        "time_s", "--by", "technique", "--outliers", "sd:2.5");
    g_assert_cmpint(means.status, ==, 0);
    return g_strconcat(plan, settings, means.out, means.err, NULL);
}

static void a_decimal_comma_changes_nothing(void) {
    scratch_file("study.yaml", PROTOCOL);
    locale_enter("de_DE");
    must_run("sightline", "pilot", "study.yaml", "--db", "pilot.db");
    g_autofree char *german = outputs("german.png");
    locale_leave();
    g_autofree char *plain = outputs("plain.png");
    g_assert_cmpstr(german, ==, plain);
    must_run("cmp", "german.png", "plain.png");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/locale/decimal-comma", a_decimal_comma_changes_nothing);
    return g_test_run();
}
