// Every folder of studies/templates/ can be copied, has what its script makes, and draws a trial.
// scripts/check_templates.sh goes on to its design, its pilot and its report.
#include "base/io/path.h"
#include "tests/support/support.h"

#include <string.h>

// Encoders differ between versions, so pictures, videos and packed files are only looked for.
static void assert_same_files(const char *made, const char *kept) {
    g_autoptr(GDir) folder = g_dir_open(made, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *own = g_build_filename(made, name, NULL);
        g_autofree char *other = g_build_filename(kept, name, NULL);
        assert_same_files(own, other);
    }
    if (!g_file_test(kept, G_FILE_TEST_EXISTS))
        g_error("%s is missing", kept);
    if (folder || g_regex_match_simple("\\.(png|mp4|gz)$", made, 0, 0))
        return;
    g_autofree char *own = path_sha256(made, NULL), *other = path_sha256(kept, NULL);
    if (strcmp(own, other) != 0)
        g_error("%s is out of date. Run its script.", kept);
}

static void test_template(const void *name) {
    g_autofree char *script =
        g_strdup_printf("%s/%s.py", source_path("scripts/templates"), (const char *)name);
    g_autofree char *made = g_strconcat("made-", name, NULL),
                    *copy = g_strconcat("my-", name, NULL);
    must_run("python3", "-B", script, made);
    must_run("sightline", "new", copy, "--from", name);
    assert_same_files(scratch_path(made), scratch_path(copy));
    must_run("sightline", "view", copy, "--screen", "--size", "640x480", "--out", "trial.png");
}

static void test_finding_them(void) {
    g_auto(GStrv) names = path_list_stems(source_path("studies/templates"), "");
    g_autofree char *listed = output_of("sightline", "new", "--list");
    g_autofree char *plain = output_of("sightline", "settings", "--studies");
    for (char **name = names; *name; name++) {
        g_autofree char *line = g_strdup_printf("^%s +\\w.{20}", *name);
        g_assert_true(g_regex_match_simple(line, listed, G_REGEX_MULTILINE, 0));
        assert_contains(plain, *name);
    }
    assert_contains(listed, "Shading models for particle visualization");
    g_auto(Outcome) unknown = run_program("sightline", "new", "mine", "--from", "no-such-thing");
    g_assert_cmpint(unknown.status, ==, 2);
    assert_contains(unknown.err, "sightline new --list");
    g_auto(Outcome) bare = run_program("sightline", "new");
    g_assert_cmpint(bare.status, ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_auto(GStrv) names = path_list_stems(source_path("studies/templates"), "");
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_strconcat("/templates/", *name, NULL);
        g_test_add_data_func(path, *name, test_template);
    }
    g_test_add_func("/templates-listed", test_finding_them);
    return g_test_run();
}
