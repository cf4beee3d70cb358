#include "base/csv/table.h"
#include "db/admin/people.h"
#include "tests/support/locales.h"
#include "tests/support/sample_study.h"
#include "tests/support/support.h"

#define export(...) must_run("sightline-analyze", "export", __VA_ARGS__)

static const Sample sample = {.participants = 5,
                              .between = true,
                              .staircase = true,
                              .timeouts = true,
                              .comment = "=1+1, \"<b>\u738b\u4f1f</b>\"\nsecond\x01line"};
static const char *database;

static const char *text_of(const char *name) {
    g_autofree char *text = read_file(scratch_path(name));
    return g_intern_string(text);
}

// A column's cells, separated by spaces.
static const char *column_of(const char *name, const char *column) {
    g_autoptr(Table) table = table_open(scratch_path(name), NULL);
    g_autoptr(GString) cells = g_string_new(NULL);
    int index = table_find_column(table, column);
    g_assert_cmpint(index, >=, 0);
    for (int row = 0; table_next_row(table, NULL); row++)
        g_string_append_printf(cells, "%s%s", row ? " " : "", table_text(table, index));
    return g_intern_string(cells->str);
}

static int lines_of(const char *name) {
    int count = 0;
    for (const char *next = text_of(name); *next; next++)
        count += *next == '\n';
    return count;
}

static void writes_the_fixed_columns(void) {
    g_assert_true(g_str_has_prefix(
        text_of("plain/trials.csv"),
        "participant,slot,block,trial,task,seed,time_s,answer,truth,correct,relative_error,"
        "error_distance,simulated,expertise,transparency,scenario,frames,"));
    g_assert_cmpint(lines_of("plain/trials.csv"), ==, 1 + 3 * 27);
    g_assert_cmpint(lines_of("plain/paths.csv"), ==, 1 + 3 * 27 * 12);
    g_assert_cmpint(lines_of("plain/thresholds.csv"), ==, 1 + 3 * 4);
    g_assert_cmpstr(column_of("plain/participants.csv", "participant"), ==, "007 7 1e3 gone");
    g_assert_cmpstr(column_of("plain/participants.csv", "status"), ==,
                    "finished finished finished excluded");
    assert_contains(text_of("plain/answers.csv"), ",\"'=1+1, \"\"<b>\u738b\u4f1f</b>\"\"\nsecond");
    assert_contains(text_of("plain/floor_plans.csv"), "\n007,7,0,wall,-40,-40,40,-40,1\n");
}

static void includes_more_on_request(void) {
    export(database, "--out", "more", "--excluded", "--training", "--aborted");
    g_assert_cmpint(lines_of("more/trials.csv"), ==, 1 + 4 * 35 + 1);
    assert_contains(text_of("more/trials.csv"), ",excluded,training,attempt,session,started_at\n");
    g_assert_cmpstr(column_of("more/wide.csv", "participant"), ==, "007 7 1e3 gone");
    g_assert_true(g_str_has_prefix(column_of("more/wide.csv", "time_s_active_abstract"),
                                   column_of("plain/wide.csv", "time_s_active_abstract")));
}

static void wide_cells_are_means(void) {
    g_autoptr(Table) wide = table_open(scratch_path("plain/wide.csv"), NULL);
    static const char *const cases[][2] = {
        {"find_object_time_s_active_walkthrough",
         "avg(time_s) FROM trials WHERE task = 'find-object' AND condition % 4 = 3 AND NOT "
         "training"},
        {"count_targets_relative_error_inactive_abstract",
         "avg(relative_error) FROM trials WHERE task = 'count-targets' AND condition % 4 = 0 AND "
         "NOT training"},
        {"count_targets_pooled_error_inactive_abstract",
         "abs(total(answer) - total(truth)) / total(truth) FROM trials WHERE task = "
         "'count-targets' "
         "AND condition % 4 = 0 AND NOT training AND status = 'answered'"},
        {"time_s_active_abstract",
         "avg(time_s) FROM trials WHERE condition % 4 = 2 AND NOT training"},
        {"depth_judge_depth_correct", "avg(correct) FROM trials WHERE section = 'depth'"},
        {"ratings_ease_active_abstract",
         "value FROM answers WHERE item = 'ease' AND condition % 4 = 2"},
        {"identify_pattern_opacity_threshold_inactive_walkthrough",
         "threshold FROM thresholds WHERE condition % 4 = 1"},
    };
    while (table_next_row(wide, NULL))
        for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autofree char *sql = g_strdup_printf("SELECT %s AND participant = '%s'", cases[i][1],
                                                   table_text(wide, 0));
            double mean = 0;
            g_assert_true(table_number(wide, table_find_column(wide, cases[i][0]), &mean, NULL));
            g_assert_cmpfloat_with_epsilon(mean, g_ascii_strtod(query(database, sql), NULL), 1e-11);
        }
    g_assert_cmpstr(column_of("plain/wide.csv", "expertise"), ==, "novice expert novice");
    g_assert_cmpstr(
        column_of("plain/wide.csv", "overall_preference"), ==,
        query(
            database,
            "SELECT group_concat(answer, ' ') FROM (SELECT answer FROM participants, answers WHERE "
            "id = participant AND item = 'preference' AND slot < 4 ORDER BY slot)"));
}

static void the_dictionary_has_every_column(void) {
    g_autoptr(GDir) folder = g_dir_open(scratch_path("plain"), 0, NULL);
    int columns = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        if (g_str_equal(name, "analysis.R"))
            continue;
        g_autofree char *path = g_build_filename(scratch_path("plain"), name, NULL);
        g_autoptr(Table) table = table_open(path, NULL);
        for (int i = 0; i < table_column_count(table); i++, columns++) {
            g_autofree char *entry = g_strdup_printf("\n%s,%s,", name, table_column_name(table, i));
            assert_contains(text_of("plain/dictionary.csv"), entry);
        }
    }
    g_assert_cmpint(lines_of("plain/dictionary.csv"), ==, 1 + columns);
    assert_contains(text_of("plain/dictionary.csv"), ",inactive|active\n");
}

static void a_click_has_the_units_of_its_stimulus(void) {
    assert_contains(text_of("plain/dictionary.csv"), ",error_distance,number,world units,");
    scratch_file("point.csv", "x,y,z\n0,0,0\n");
    const char *study = scratch_file(
        "click.yaml", "edition: 2\ntasks: {t: {prompt: Where, response: click}}\n"
                      "settings: {scenario: shapes, shapes.file: point.csv, truth: 0 0 0}\n");
    must_run("sightline", "pilot", study, "--db", "click.db", "--participants", "1", "--size",
             "32x24");
    must_run("sightline-analyze", "export", "click.db", "--out", "click");
    const char *dictionary = text_of("click/dictionary.csv");
    assert_contains(dictionary, "trials.csv,error_distance,number,the stimulus's units,");
    assert_contains(dictionary, "wide.csv,t_error_distance,number,the stimulus's units,");
}

static void psych_ds_lists_exactly_its_columns(void) {
    export(database, "--out", "dataset", "--psych-ds", "--excel");
    g_assert_cmpstr(text_of("dataset/psych-ds/data/study-sample_data.csv"), ==,
                    text_of("plain/trials.csv"));
    g_autoptr(GDir) folder = g_dir_open(scratch_path("dataset/psych-ds/data"), 0, NULL);
    g_autoptr(GHashTable) columns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_assert_true(g_regex_match_simple(
            "^[a-z]+-[a-zA-Z0-9]+(_[a-z]+-[a-zA-Z0-9]+)*_data\\.csv$", name, 0, 0));
        g_autofree char *path = g_build_filename(scratch_path("dataset/psych-ds/data"), name, NULL);
        g_autoptr(Table) table = table_open(path, NULL);
        for (int i = 0; i < table_column_count(table); i++)
            g_hash_table_add(columns, g_strdup(table_column_name(table, i)));
    }
    // SQLite serves as an independent reader of JSON.
    g_auto(GStrv) parts = g_strsplit(text_of("dataset/psych-ds/dataset_description.json"), "'", -1);
    g_autofree char *quoted = g_strjoinv("''", parts);
    g_autofree char *sql = g_strdup_printf(
        "SELECT json_extract(value, '$.name') FROM json_each('%s', '$.variableMeasured')", quoted);
    g_auto(GStrv) listed = g_strsplit(query(":memory:", sql), "\n", -1);
    for (char **name = listed; *name; name++)
        g_assert_true(g_hash_table_remove(columns, *name));
    g_assert_cmpint(g_hash_table_size(columns), ==, 0);
}

static void suits_excel(void) {
    export(database, "--out", "excel", "--excel");
    g_assert_true(g_str_has_prefix(text_of("excel/answers.csv"), "\xef\xbb\xbfparticipant,"));
    assert_contains(text_of("excel/wide.csv"), "\r\n'007,1,");
    assert_contains(text_of("excel/wide.csv"), "\r\n'1e3,3,");
    // CMake, which any build has, unpacks ZIP files and checks their sums.
    must_run("cmake", "-E", "tar", "xf", "excel/results.xlsx");
    const char *answers = text_of("xl/worksheets/sheet2.xml");
    assert_contains(answers,
                    "<c r=\"A2\" t=\"inlineStr\"><is><t>007</t></is></c><c r=\"B2\"><v>1</v>");
    assert_contains(answers, ">=1+1, \"&lt;b&gt;\u738b\u4f1f&lt;/b&gt;\"\nsecond_x0001_line</t>");
    assert_contains(text_of("xl/worksheets/sheet1.xml"), "<c r=\"AA1\"");
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
    g_assert_true(g_markup_parse_context_parse(parser, answers, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
}

static void ignores_the_locale(void) {
    // Turkish has a decimal comma too, and its capital of i is not I.
    for (const char *const *name = (const char *const[]){"de_DE", "tr_TR", NULL}; *name; name++) {
        locale_enter(*name);
        export(database, "--out", "local");
        locale_leave();
        must_run("diff", "-r", "plain", "local");
    }
}

// Leaves an attempt open, as a kill does.
static void interrupt(const char *path, const char *id) {
    SampleSetup setup;
    sample_setup(&setup, sample, id);
    g_autoptr(Store) store = store_open(path, STORE_CREATE, NULL);
    g_autoptr(SessionRecorder) recorder = recorder_begin(store, &setup.description, NULL);
    g_assert_true(recorder_start_trial(recorder, &(TrialRecord){.task = "count-targets"}, NULL));
}

static void build(const char *path, const char *interrupted) {
    const char *ids[] = {"007", "7", "1e3", "gone"};
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        sample_run(path, sample, ids[i], 4);
        if (g_strcmp0(ids[i], interrupted) == 0)
            interrupt(path, ids[i]);
        sample_run(path, sample, ids[i], SAMPLE_TO_THE_END);
    }
    g_autoptr(Store) store = store_open(path, STORE_WRITE, NULL);
    g_assert_true(people_exclude(store, "gone", "left", NULL));
}

static void interruptions_do_not_show(void) {
    build(scratch_path("unbroken.db"), NULL);
    export("unbroken.db", "--out", "deep/in/unbroken/");
    must_run("diff", "-r", "-x", "participants.csv", "plain", "deep/in/unbroken");
}

static void keeps_unrelated_files(void) {
    scratch_file("mine/notes.txt", "notes");
    scratch_file("mine/participants.csv", "my recruitment list");
    scratch_file("mine/.sightline-export-killed/trials.csv", "half");
    export(database, "--out", "mine", "--excluded", "--psych-ds");
    g_file_set_contents(scratch_path("mine/psych-ds/dataset_description.json"),
                        "with authors added", -1, NULL);
    export(database, "--out", "mine", "--psych-ds");
    g_assert_cmpstr(text_of("mine/participants.csv.bak"), ==, "my recruitment list");
    g_assert_cmpstr(text_of("mine/psych-ds/dataset_description.json.bak"), ==,
                    "with authors added");
    g_auto(Outcome) difference = run_program("env", "LC_ALL=C", "diff", "-r", "plain", "mine");
    g_assert_cmpstr(
        difference.out, ==,
        "Only in mine: notes.txt\nOnly in mine: participants.csv.bak\nOnly in mine: psych-ds\n");
    g_auto(Outcome) later = run_program("sightline-analyze", "export", database, "--out", "mine");
    assert_contains(later.err, "psych-ds is not part of this export");
}

static void keeps_a_workbook_that_is_not_its_own(void) {
    export(database, "--out", "books", "--no-paths", "--excel");
    export(database, "--out", "books", "--no-paths", "--excel", "--excluded");
    g_assert_false(g_file_test(scratch_path("books/results.xlsx.bak"), G_FILE_TEST_EXISTS));
    // As a spreadsheet saves it: the same first entry, but compressed and dated.
    scratch_file("xl/worksheets/sheet1.xml", "with my charts");
    must_run("cmake", "-E", "tar", "cf", "saved.zip", "--format=zip", "xl/worksheets/sheet1.xml");
    must_run("cp", "saved.zip", "books/results.xlsx");
    export(database, "--out", "books", "--no-paths", "--excel");
    must_run("cmp", "saved.zip", "books/results.xlsx.bak");
}

static void is_whole_or_not_at_all(void) {
    must_run("cp", "-r", "plain", "earlier");
    const char *folders[] = {"earlier", "absent"};
    for (int i = 0; i < 2; i++) {
        g_auto(Outcome) outcome = run_program(
            "sh", "-c", "ulimit -f 60; exec \"$0\" export \"$1\" --excluded --out \"$2\"",
            program_path("sightline-analyze"), database, folders[i]);
        g_assert_cmpint(outcome.status, ==, 1);
        assert_contains(outcome.err, "Nothing was changed");
    }
    must_run("diff", "-r", "plain", "earlier");
    g_assert_false(g_file_test(scratch_path("absent"), G_FILE_TEST_EXISTS));
    // A file where a folder is needed fails the export after others have been moved.
    scratch_file("earlier/psych-ds", "in the way");
    g_auto(Outcome) blocked = run_program("sightline-analyze", "export", database, "--excluded",
                                          "--psych-ds", "--out", "earlier");
    g_assert_cmpint(blocked.status, ==, 1);
    must_run("diff", "-r", "-x", "psych-ds", "plain", "earlier");
    g_auto(Outcome) file = run_program("sightline-analyze", "export", database, "--out", database);
    g_assert_cmpint(file.status, ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    database = scratch_path("study.db");
    build(database, "7");
    export(database, "--out", "plain");
    g_test_add_func("/export/columns", writes_the_fixed_columns);
    g_test_add_func("/export/options", includes_more_on_request);
    g_test_add_func("/export/wide", wide_cells_are_means);
    g_test_add_func("/export/units", a_click_has_the_units_of_its_stimulus);
    g_test_add_func("/export/dictionary", the_dictionary_has_every_column);
    g_test_add_func("/export/psych-ds", psych_ds_lists_exactly_its_columns);
    g_test_add_func("/export/excel", suits_excel);
    g_test_add_func("/export/locale", ignores_the_locale);
    g_test_add_func("/export/interruptions", interruptions_do_not_show);
    g_test_add_func("/export/unrelated-files", keeps_unrelated_files);
    g_test_add_func("/export/foreign-workbook", keeps_a_workbook_that_is_not_its_own);
    g_test_add_func("/export/atomic", is_whole_or_not_at_all);
    return g_test_run();
}
