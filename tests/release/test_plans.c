// A protocol of the release keeps its plan.
#include "tests/release/fixtures.h"

static void test_plan(gconstpointer data) {
    const char *name = data, *protocol = text_of("bundled/%s/study.yaml", name);
    if (!g_file_test(scratch_path(protocol), G_FILE_TEST_EXISTS))
        protocol = text_of("%s.yaml", name);
    g_autofree char *plan = output_of("sightline", "plan", protocol);
    g_autoptr(GPtrArray) released = rows_of_file(text_of("plans/%s.csv", name)),
                         now = rows_of_csv(plan);
    assert_columns_kept(protocol, released, now, NULL, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    unpack_fixtures();
    add_test_per_file("/plan", "plans", ".csv", test_plan);
    return g_test_run();
}
