#include "base/io/image.h"
#include "db/file/store.h"
#include "tests/support/support.h"

#include <string.h>

static const char *pilot(const char *name, const char *protocol) {
    g_autofree char *file = g_strconcat(name, ".yaml", NULL),
                    *database = g_strconcat(name, ".db", NULL);
    must_run("sightline", "pilot", scratch_file(file, protocol), "--db", database, "--size",
             "96x72");
    return scratch_path(database);
}

#define CROWDED "settings: {abstract.objects: 120, trial.exposure: 0.9}\n"

// One look is all that they get, so what they count is what showed.
static void test_effect_comes_from_visibility(void) {
    const char *database = pilot(
        "effect",
        "participants: 16\n" CROWDED
        "factors:\n  transparency: {inactive: {}, active: {occlusion: dynamic-transparency}}\n");
    g_assert_cmpstr(query(database, "SELECT sum(iif(condition = 1, answer, -answer)) > 0, "
                                    "max(first_visible_s) < 0.9 FROM trials"),
                    ==, "1|1");
    g_autofree char *table = output_of("sightline-analyze", "anova", database, "--dv", "time_s",
                                       "--within", "transparency", "--csv");
    assert_contains(table, "transparency,1,15,");

    const char *renamed = pilot(
        "renamed",
        "participants: 2\n" CROWDED
        "factors:\n  transparency: {active: {}, inactive: {occlusion: dynamic-transparency}}\n");
    const char *answers = "SELECT answer, time_s FROM trials WHERE participant IN (SELECT id FROM "
                          "participants WHERE slot <= 2)";
    g_assert_cmpstr(query(renamed, answers), ==, query(database, answers));

    g_auto(Outcome) mixing = run_program("sightline", "run", "renamed.yaml", "--db", renamed);
    g_assert_cmpint(mixing.status, ==, 2);
    assert_contains(mixing.err, "simulated");
}

static void test_whole_study(void) {
    const char *database =
        pilot("whole",
              "participants: 4\nconsent: Agreed?\norder: interleaved\nbetween: [size]\n"
              "settings: {training.trials: 1, trial.fixation: 1, trial.time_limit: 5}\n"
              "factors:\n  size: {few: {abstract.objects: 10}, many: {abstract.objects: 30}}\n"
              "  feedback: {no: {}, yes: {trial.feedback: true}}\n"
              "before: [{questionnaire: demographics}, {page: Hello, text: '**Welcome**'}]\n"
              "after_trial: [{break: 60}]\nafter_block: [{questionnaire: nasa-tlx-weighted}]\n"
              "after:\n- {trials: depth, settings: {tasks: [judge-depth], abstract.objects: 60}}\n"
              "- questionnaire: last\n  items:\n  - {name: a, type: ranking, prompt: P, options: "
              "[x, y]}\n"
              "  - {name: b, type: multiple, prompt: P, options: [x, y], expect: x}\n"
              "  - {name: c, type: text, prompt: P}\ndebriefing: Goodbye\n");
    g_assert_cmpstr(
        query(database,
              "SELECT count(finished_at), (SELECT simulated FROM study) FROM participants"),
        ==, "4|1");
    g_assert_cmpstr(
        query(database, "SELECT section, count(*) FROM trials WHERE NOT training GROUP BY 1"), ==,
        "depth|4\nmain|8");
    g_assert_cmpstr(query(database, "SELECT count(value) FROM answers WHERE item = 'weighted'"), ==,
                    "4");
    must_run("sightline-analyze", "report", database, "--out", "whole.html");

    must_run("sightline", "replay", database, "--participant",
             query(database, "SELECT min(id) FROM participants"), "--out", "frames");
    g_assert_true(g_file_test(scratch_path("frames/frame-00000.png"), G_FILE_TEST_EXISTS));
}

// A kill can come between making the file and enrolling the first person.
static void test_empty_database(void) {
    store_close(store_open(scratch_path("empty.db"), STORE_CREATE, NULL));
    g_assert_cmpstr(
        query(pilot("empty", "settings: {abstract.objects: 5}"), "SELECT count(*) FROM trials"), ==,
        "1");
}

static void test_stills(void) {
    scratch_file("stills.yaml", "settings: {abstract.objects: 40}\nfactors: {occlusion_used: {no: "
                                "{}, yes: {occlusion: dynamic-transparency}}}");
    must_run("sightline", "view", "stills.yaml", "--size", "200x100", "--sheet", "sheet.png",
             "--out", "one.png", "--objects", "objects.csv");
    g_autoptr(Image) one = image_read(scratch_path("one.png"), NULL),
                     sheet = image_read(scratch_path("sheet.png"), NULL);
    g_assert_true(one->width == 200 && one->height == 100 && sheet->width > 400 &&
                  sheet->height > 100);
    g_autofree char *table = read_file(scratch_path("objects.csv"));
    g_auto(GStrv) rows = g_strsplit(g_strchomp(table), "\n", -1);
    g_assert_cmpstr(rows[0], ==, "id,name,target,in_view,pixels");
    g_assert_cmpint(g_strv_length(rows), ==, 41);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pilot/effect-comes-from-visibility", test_effect_comes_from_visibility);
    g_test_add_func("/pilot/whole-study", test_whole_study);
    g_test_add_func("/pilot/empty-database", test_empty_database);
    g_test_add_func("/view/stills", test_stills);
    return g_test_run();
}
