// Which rows and values go into a test, checked against SQL on the same database.
#include "tests/analysis/results.h"
#include "tests/support/sample_study.h"

#include <math.h>

static const char *database;

#define MEASURED "FROM trials WHERE NOT training AND section = 'main' AND participant != 'P09' "
#define ACTIVE "AND condition / 2 % 2 "

static double sql_number(const char *sql) {
    return g_ascii_strtod(query(database, sql), NULL);
}

static double active_mean(const char *options) {
    g_autofree char *csv =
        analyzed("describe study.db --within transparency --between none --csv %s", options);
    return csv_number(csv, "active,", "mean");
}

static void the_design_gives_the_defaults(void) {
    assert_same_results("anova study.db", "anova study.db --subject participant --dv time_s "
                                          "--within transparency,scenario --between expertise");
    g_auto(Outcome) outcome = analyze("anova study.db --within transparency --between none --apa");
    assert_contains(
        outcome.out,
        "In simulated data, the effect of transparency on time_s was significant, F(1, 7) = ");
    assert_contains(outcome.err, "Excluded, and so left out: P09.");
    assert_refused("anova study.db --between transparency", "give it to --within");
    assert_refused("anova study.db --dv answer", "holds text");
    assert_refused("friedman study.db --dv enjoymnet", "Did you mean \"enjoyment\"");
    assert_refused("anova study.db --dv path_lenght", "Did you mean \"path_length\"");
    assert_refused(
        "anova study.db --dv accuracy",
        "time_s, relative_error, pooled_error, correct, error_distance, age, ease, enjoyment.");
}

static void only_measured_trials_count(void) {
    assert_close(active_mean(""),
                 sql_number("SELECT avg(m) FROM (SELECT avg(time_s) m " MEASURED ACTIVE
                            "GROUP BY participant)"));
    assert_close(active_mean("--include training,excluded"),
                 sql_number("SELECT avg(m) FROM (SELECT avg(time_s) m FROM trials WHERE 1 " ACTIVE
                            "GROUP BY participant)"));
}

static void an_export_gives_the_same(void) {
    g_free(analyzed("export study.db --out all --excluded --training --aborted --no-paths"));
    assert_same_results("anova all/trials.csv --within transparency,scenario --between expertise",
                        "anova study.db");
    assert_same_results("describe all/wide.csv --dv about_age",
                        "describe study.db --dv age --between none");
}

static void filters_and_logarithms_act_on_rows(void) {
    assert_close(
        active_mean(
            "--where task=count-targets,find-object --where participant!=P02 --where 'time_s<=30'"),
        sql_number("SELECT avg(m) FROM (SELECT avg(time_s) m " MEASURED ACTIVE
                   "AND task IN ('count-targets', 'find-object') AND participant != 'P02' AND "
                   "time_s <= 30 GROUP BY participant)"));
    scratch_file("log.csv", "subject,time_s\n1,1\n1,100\n2,1000\n");
    g_autofree char *csv = analyzed("describe log.csv --log --csv");
    assert_close(csv_number(csv, "", "mean"), log(100));
}

static void counting_error_is_pooled(void) {
    assert_close(
        active_mean("--dv pooled_error"),
        sql_number("SELECT avg(m) FROM (SELECT abs(total(answer) - total(truth)) / total(truth) "
                   "m " MEASURED ACTIVE "AND relative_error NOT NULL GROUP BY participant)"));
    scratch_file("counts.csv", "subject,answer,truth\n1,12,10\n1,27,30\n");
    g_autofree char *csv = analyzed("describe counts.csv --dv pooled_error --csv");
    assert_close(csv_number(csv, "", "mean"), 1.0 / 40);
}

static void ratings_and_thresholds_are_measures(void) {
    assert_close(
        active_mean("--dv ease"),
        sql_number(
            "SELECT avg(value) FROM answers WHERE item = 'ease' AND participant != 'P09' " ACTIVE));
    assert_close(
        active_mean("--dv threshold"),
        sql_number("SELECT avg(threshold) FROM thresholds WHERE participant != 'P09' " ACTIVE));
    assert_refused("anova study.db --dv value", "these rows mix the items");
}

static void simple_effects_are_tests_of_each_part(void) {
    g_autofree char *parts = analyzed("pairs study.db --by scenario --csv");
    g_autofree char *one = analyzed("pairs study.db --where scenario=walkthrough --csv");
    assert_close(csv_number(parts, "walkthrough,transparency,", "t"),
                 csv_number(one, "transparency,", "t"));
}

// Tasks as a plain factor hold what scenarios and the tasks nested in them hold together.
static void tasks_are_nested_in_scenarios(void) {
    g_auto(Outcome) nested = analyze("anova study.db --within transparency,scenario,task --csv");
    g_autofree char *flat = analyzed("anova study.db --within transparency,task --csv");
    g_assert_null(strstr(nested.err, "Dropped"));
    assert_contains(nested.err, "The levels of scenario have different tasks");
    g_assert_null(strstr(nested.err, "levels of transparency"));
    const char *columns[] = {"df1", "df2", "ss", "ss_error"};
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
        assert_close(csv_number(nested.out, "transparency:scenario,", columns[i]) +
                         csv_number(nested.out, "transparency:task(scenario),", columns[i]),
                     csv_number(flat, "transparency:task,", columns[i]));
    g_autofree char *one_scenario = analyzed("anova study.db --dv error_distance --csv");
    g_assert_cmpfloat(csv_number(one_scenario, "transparency,", "df2"), ==, 6);
}

// The values are 1 to 8, 15 and 30: mean 8.1, SD 8.65; median 5.5, MAD 3.71; quartiles 3.25, 7.75.
static void outliers_go_only_on_request(void) {
    scratch_file("wild.csv",
                 "subject,time_s\n1,1\n1,2\n1,3\n1,4\n1,5\n1,6\n1,7\n1,8\n1,15\n1,30\n");
    const struct {
        const char *rule, *note;
        double mean;
    } cases[] = {
        {"", "", 8.1},
        {"--outliers sd:3", "Removed 0 of 10", 8.1},
        {"--outliers sd:2.5", "2.5 standard deviations from the mean", 51.0 / 9},
        {"--outliers mad:2.5", "Removed 2 of 10 rows (20.0%)", 4.5},
        {"--outliers mad:2.6", "Removed 1", 51.0 / 9},
        {"--outliers iqr:1.5 --outliers-in participant", "participant and condition", 4.5}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome = analyze("describe wild.csv --csv %s", cases[i].rule);
        assert_close(csv_number(outcome.out, "", "mean"), cases[i].mean);
        assert_contains(outcome.err, cases[i].note);
    }
}

static void no_graphics_library_is_linked(void) {
    g_autofree char *ldd = g_find_program_in_path("ldd");
    if (!ldd) {
        g_test_skip("ldd is not installed");
        return;
    }
    g_autofree char *libraries = output_of(ldd, program_path("sightline-analyze"));
    assert_contains(libraries, "libsqlite3");
    g_assert_false(
        g_regex_match_simple("lib(GL|EGL|OpenGL|SDL|X11|xcb|wayland|cairo)", libraries, 0, 0));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    database = sample_database(
        "study.db",
        (Sample){
            .participants = 9, .frames = 1, .between = true, .staircase = true, .timeouts = true});
    query(database, "UPDATE participants SET exclusion = 'asleep' WHERE id = 'P09'");
    g_test_add_func("/selection/defaults", the_design_gives_the_defaults);
    g_test_add_func("/selection/measured", only_measured_trials_count);
    g_test_add_func("/selection/export", an_export_gives_the_same);
    g_test_add_func("/selection/filters", filters_and_logarithms_act_on_rows);
    g_test_add_func("/selection/pooled", counting_error_is_pooled);
    g_test_add_func("/selection/other-tables", ratings_and_thresholds_are_measures);
    g_test_add_func("/selection/by", simple_effects_are_tests_of_each_part);
    g_test_add_func("/selection/nested", tasks_are_nested_in_scenarios);
    g_test_add_func("/selection/outliers", outliers_go_only_on_request);
    g_test_add_func("/selection/libraries", no_graphics_library_is_linked);
    return g_test_run();
}
