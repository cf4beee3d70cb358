// A protocol of the release keeps its plan.
#include "tests/release/fixtures.h"

#include <string.h>

static void assert_plan(const char *name, const char *plan) {
    g_autoptr(GPtrArray) released = rows_of_file(text_of("plans/%s.csv", name)),
                         now = rows_of_csv(plan);
    assert_columns_kept(name, released, now, NULL, 0);
}

static void test_plan(gconstpointer data) {
    const char *name = data, *protocol = text_of("bundled/%s/study.yaml", name);
    if (!g_file_test(scratch_path(protocol), G_FILE_TEST_EXISTS))
        protocol = text_of("%s.yaml", name);
    g_autofree char *plan = output_of("sightline", "plan", protocol);
    assert_plan(name, plan);
}

static void test_earlier_version(gconstpointer name) {
    g_autofree char *plan = output_of("sightline", "plan", text_of("%s@1", (const char *)name));
    assert_plan(name, plan);
}

static void test_plan_of_database(void) {
    g_auto(Outcome) outcome = run_program("sightline", "plan", "demo", "--db", "begun/demo.db");
    assert_contains(outcome.err, "demo@1");
    assert_plan("demo", outcome.out);
    g_auto(Outcome) other = run_program("sightline", "plan", "demo", "--db", "begun/starter.db");
    g_assert_cmpint(other.status, ==, 2);
    assert_contains(other.err, "design");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    unpack_fixtures();
    add_test_per_file("/plan", "plans", ".csv", test_plan);
    add_test_per_file("/earlier", "bundled", "", test_earlier_version);
    g_test_add_func("/of-database", test_plan_of_database);
    return g_test_run();
}
