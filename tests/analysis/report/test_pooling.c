// Means over several tasks, where not every condition or participant has them all. The sample's
// conditions are 0 and 1 without transparency, 2 and 3 with it; the odd ones are the walkthrough's.
#include "tests/analysis/results.h"
#include "tests/support/sample_study.h"

static const char *original;

static const char *changed_study(const char *name, const char *sql) {
    must_run("cp", original, name);
    query(scratch_path(name), sql);
    return scratch_path(name);
}

// The paired t² of transparency, on each participant's mean of their tasks' means.
static double f_by_sql(const char *path, const char *rows) {
    g_autofree char *sql = g_strdup_printf(
        "WITH means AS (SELECT participant, condition / 2 active, avg(time_s) m FROM trials "
        "WHERE NOT training AND %s GROUP BY 1, 2, task), differences AS (SELECT "
        "avg(m) FILTER (WHERE active) - avg(m) FILTER (WHERE NOT active) d FROM means GROUP BY "
        "participant) SELECT (count(*) - 1) * avg(d) * avg(d) / (avg(d * d) - avg(d) * avg(d)) "
        "FROM differences",
        rows);
    return g_ascii_strtod(query(path, sql), NULL);
}

static char *pooled_section(const char *name) {
    const char *start = g_strrstr(report_words(name), "All tasks together");
    g_assert_nonnull(start);
    return g_strndup(start, strstr(start, "\nTask ") - start);
}

// Both in the section's sentence and from the command that it gives.
static void assert_tests_transparency(const char *section, int freedom, double f) {
    g_autofree char *sentence = g_strdup_printf(
        "transparency on response time was significant, F(1, %d) = %.2f,", freedom, f);
    assert_contains(section, sentence);
    g_assert_null(strstr(section, "effect of scenario"));
    g_assert_null(strstr(section, "not all levels had"));
    const char *start = strstr(section, "anova ");
    g_autoptr(GString) command = g_string_new_len(start, strchr(start, '\n') - start);
    g_string_replace(command, "&apos;", "'", 0);
    g_string_replace(command, "&#39;", "'", 0);
    g_autofree char *csv = analyzed("%s --csv", command->str);
    assert_close(csv_number(csv, "transparency,", "f"), f);
}

static void leaves_out_a_level_with_fewer_tasks(void) {
    const char *path =
        changed_study("fewer.db", "UPDATE trials SET task = 'count-targets' WHERE condition % 2");
    g_autofree char *section = pooled_section("fewer");
    assert_contains(section,
                    "abstract|count-targets, identify-pattern|\nwalkthrough|count-targets|");
    assert_contains(section, "leaves out scenario “walkthrough”.");
    assert_tests_transparency(section, 7, f_by_sql(path, "condition % 2 = 0"));
    assert_refused("anova fewer.db --average-by task",
                   "scenario = \"walkthrough\", task = \"identify-pattern\" is empty");
}

static void averages_over_a_factor_that_brings_its_own_tasks(void) {
    const char *path =
        changed_study("own.db", "UPDATE trials SET status = 'timeout', time_s = NULL WHERE "
                                "participant = 'P03' AND task = 'find-object' AND condition = 3");
    g_autofree char *section = pooled_section("own");
    assert_contains(section, "averages over scenario");
    assert_contains(
        section, "P03 (lacks transparency = &quot;active&quot;, task = &quot;find-object&quot;)");
    assert_tests_transparency(section, 6, f_by_sql(path, "participant != 'P03'"));
    g_auto(Outcome) plain = analyze("anova own.db --apa");
    assert_contains(plain.err, "Some means of P03 lack a task");
    g_auto(GStrv) sentences = g_strsplit(plain.out, "\n", -1);
    for (char **sentence = sentences; **sentence; sentence++)
        g_assert_cmpint(!!strstr(*sentence, "scenario"), ==,
                        !!strstr(*sentence, "not all levels had the same tasks"));
}

// Each level of each factor has every task, so only the single conditions show the difference.
static void pools_nothing_if_every_factor_changes_the_tasks(void) {
    changed_study(
        "crossed.db",
        "UPDATE trials SET task = iif(condition IN (0, 3), 'count-targets', 'count-objects')");
    g_autofree char *section = pooled_section("crossed");
    assert_contains(section, "The tasks are therefore not pooled.");
    g_assert_null(strstr(section, "F("));
    g_auto(Outcome) plain = analyze("anova crossed.db");
    assert_contains(plain.err, "The levels of transparency have different tasks");
    assert_contains(plain.err, "The levels of scenario have different tasks");
}

static void pools_everything_if_the_tasks_are_the_same(void) {
    const char *path = changed_study(
        "same.db",
        "UPDATE trials SET task = iif(task LIKE 'count-%', 'count-targets', 'find-object')");
    g_autofree char *section = pooled_section("same");
    g_assert_null(strstr(section, "therefore"));
    assert_contains(section, "transparency × scenario interaction");
    g_autofree char *parts = analyzed("anova same.db --by scenario --average-by task --csv");
    assert_close(csv_number(parts, "walkthrough,transparency,", "f"),
                 f_by_sql(path, "condition % 2"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    original = sample_database("original.db", (Sample){.frames = 1, .timeouts = true});
    // Without these the reports are quicker.
    query(original, "DELETE FROM answers; DELETE FROM plan_lines; UPDATE tasks SET measure = NULL;"
                    "DELETE FROM trials WHERE section != 'main'");
    g_test_add_func("/pooling/fewer-tasks", leaves_out_a_level_with_fewer_tasks);
    g_test_add_func("/pooling/own-tasks", averages_over_a_factor_that_brings_its_own_tasks);
    g_test_add_func("/pooling/nothing", pools_nothing_if_every_factor_changes_the_tasks);
    g_test_add_func("/pooling/same-tasks", pools_everything_if_the_tasks_are_the_same);
    return g_test_run();
}
