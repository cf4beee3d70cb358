// A study that began under the release goes on as it began, and merges with newer files.
#include "tests/release/fixtures.h"

#include <string.h>

static void pilot(const char *study, const char *count, const char *database) {
    must_run("sightline", "pilot", study, "--participants", count, "--size", "96x72", "--db",
             database);
}

// The copy takes the write-ahead log that the kill left.
static const char *copy_of_begun(const char *name, const char *use) {
    const char *copy = text_of("%s-%s.db", name, use);
    must_run("cp", text_of("begun/%s.db", name), copy);
    must_run("cp", text_of("begun/%s.db-wal", name), text_of("%s-wal", copy));
    return copy;
}

// These began by the name of a bundled study, which may have been rewritten since.
static void test_resume_pilot(gconstpointer data) {
    const char *name = data, *database = copy_of_begun(name, "resumed");
    pilot(name, "1", database);
    assert_runs_as(database, text_of("finished/%s", name), false);
}

static void take_part(const char *protocol, const char *participant, const char *database,
                      const char *station) {
    must_run("xvfb-run", "-a", "-s", "-screen 0 640x480x24",
             source_path("tests/release/participant.sh"), "0", program_path("sightline"), "run",
             protocol, "--participant", participant, "--db", database, "--station", station);
}

static void test_resume_in_window(void) {
    const char *database = copy_of_begun("lab", "resumed");
    take_part("lab.yaml", "P02", database, "1/1");
    assert_runs_as(database, "finished/lab", true);

    // The copy has gone further, so the merge must give just that.
    must_run("sightline", "merge", "begun/lab.db", database, "--out", "lab-merged.db");
    assert_runs_as("lab-merged.db", "finished/lab", true);
}

static void test_merge_released(void) {
    must_run("sightline", "merge", "begun/lab.db", "finished/lab.db", "--out", "released.db");
    assert_exports_as("released.db", "finished/lab");
}

static GPtrArray *trials_of(const char *database) {
    const char *folder = text_of("%s-tables", database);
    must_run("sightline-analyze", "export", database, "--out", folder, "--training");
    return rows_of_file(text_of("%s/trials.csv", folder));
}

static void test_merge_newer_station(void) {
    g_autofree char *protocol = output_of("sed", "s/^participants: 4/participants: 8/", "lab.yaml");
    take_part(scratch_file("larger.yaml", protocol), "P03", "station.db", "2/2");
    must_run("sightline", "merge", "finished/lab.db", "station.db", "--out", "stations.db");
    g_autoptr(GPtrArray) released = trials_of("finished/lab.db"), newer = trials_of("station.db"),
                         merged = trials_of("stations.db");
    g_assert_cmpuint(newer->len, ==, 14);
    g_assert_cmpuint(merged->len, ==, released->len + newer->len - 1);
    g_assert_cmpstr(rows_cell(merged, released->len, "participant"), ==, "P03");
    // The release's trials have the list's columns too, although it stored none.
    for (guint row = 1; row < merged->len; row++)
        g_assert_cmpstr(rows_cell(merged, row, "abstract.objects"), ==,
                        ((const char *[]){
                            "", "20", "60",
                            "30"})[g_ascii_strtoull(rows_cell(merged, row, "list_row"), NULL, 10)]);
    g_ptr_array_set_size(merged, (gint)released->len);
    assert_columns_kept("stations.db", released, merged, NULL, 0);
}

// A new pilot of the release's protocol answers as the old one did, and the two files merge.
static void test_repeat_and_merge(gconstpointer data) {
    const char *name = data, *old = text_of("finished/%s.db", name);
    const char *new = text_of("%s-new.db", name), *merged = text_of("%s-merged.db", name);
    pilot(text_of("bundled/%s", name), "2", new);
    must_run("sightline", "merge", old, new, "--out", merged);
    g_autoptr(GPtrArray) released = trials_of(old), now = trials_of(new), both = trials_of(merged);
    // The old pilot was interrupted once, and the new one was not.
    static const char *const ignored[] = {"started_at", "attempt", "session", NULL};
    assert_columns_kept(merged, now, both, ignored, 1e-4);
    g_assert_cmpstr(rows_cell(now, released->len, "participant"), ==, "sim002");
    g_ptr_array_set_size(now, (gint)released->len);
    assert_columns_kept(new, released, now, ignored, 1e-4);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    unpack_fixtures();
    add_test_per_file("/resume", "bundled", "", test_resume_pilot);
    g_test_add_func("/resume-in-window", test_resume_in_window);
    g_test_add_func("/merge-released", test_merge_released);
    g_test_add_func("/merge-newer-station", test_merge_newer_station);
    g_test_add_data_func("/repeat/demo", "demo", test_repeat_and_merge);
    g_test_add_data_func("/repeat/starter", "starter", test_repeat_and_merge);
    g_test_add_data_func("/repeat/shading-screening", "shading-screening", test_repeat_and_merge);
    return g_test_run();
}
