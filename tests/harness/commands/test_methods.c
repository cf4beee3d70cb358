// The report's methods, and the warning when stations differed.
#include "tests/support/support.h"

#include <string.h>

static char *report_of(const char *database) {
    must_run("sightline-analyze", "report", database, "--out", "report.html");
    return read_file(scratch_path("report.html"));
}

static void test_methods(void) {
    scratch_file("study.yaml", "participants: 2\nconsent: May we?\nlanguage: fr\n"
                               "before: [{questionnaire: demographics}]\n"
                               "settings: {trial.fixation: 0.25}\n"
                               "factors: {crowd: {few: {abstract.objects: 5}, many: "
                               "{abstract.objects: 9}}}\n");
    must_run("sightline", "pilot", "study.yaml", "--size=64x48", "--db=one.db");
    must_run("sqlite3", "one.db",
             "UPDATE answers SET value = iif(participant = 'sim001', 20, 26) WHERE item = 'age'");
    g_autofree char *alike = report_of("one.db");
    assert_contains(alike, "on record for 2 of them");
    assert_contains(alike, "20 to 26 years old (M = 23.0, SD = 4.2)");
    assert_contains(alike, "fixation cross for 0.25 s");
    assert_contains(alike, "before the trials, demographics");
    assert_contains(alike, "ordered by a balanced Latin square");
    assert_contains(alike, "|answer - truth| / truth");
    assert_contains(alike, "abstract.objects=9");
    assert_contains(alike, "objets rouges");
    assert_contains(alike, "model-translated");
    assert_contains(alike, "data:image/png;base64,iVBOR");
    g_assert_null(strstr(alike, "sessions differed"));

    must_run("sqlite3", "one.db",
             "DELETE FROM stimulus_examples; UPDATE sessions SET renderer = 'Other <card>', "
             "video_driver = 'wayland', refresh_hz = 144, version = '0.0.9' WHERE participant = "
             "'sim002'");
    must_run("sightline", "replay", "one.db", "--measure");
    g_auto(Outcome) merge = run_program("sightline", "merge", "one.db", "--out=all.db");
    g_autofree char *unlike = report_of("all.db");
    for (const char *const *part = (const char *const[]){"144 Hz", "on wayland", "0.0.9;", NULL};
         *part; part++) {
        assert_contains(merge.err, *part);
        assert_contains(unlike, *part);
    }
    assert_contains(unlike, "Other &lt;card&gt;");
    g_assert_cmpstr(query(scratch_path("all.db"), "SELECT count(*) FROM stimulus_examples"), ==,
                    "2");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/methods/report", test_methods);
    return g_test_run();
}
