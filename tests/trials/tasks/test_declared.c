// Declared tasks, their lists and their pilots, through the real programs and the session.
#include "tests/trials/rig.h"

#include <math.h>
#include <string.h>

#define COUNT "tasks:\n  count: {prompt: How many?, response: number"
#define CHOICE "tasks:\n  pick: {prompt: Which?, response: choice, options: [a, b]"
#define LIGHT "factors:\n  light: {dim: {}, bright: {}}\n"

// The output of a command, which must be CSV, as the table `t` of a database.
static const char *table_of(const char *csv) {
    static int count;
    g_autofree char *name = g_strdup_printf("table%d.db", ++count);
    g_autofree char *import = g_strdup_printf(".import --csv %s t", csv);
    must_run("sqlite3", name, import);
    return scratch_path(name);
}

static const char *plan_of(const char *protocol) {
    g_autofree char *plan = output_of("sightline", "plan", scratch_file("plan.yaml", protocol));
    return table_of(scratch_file("plan.csv", plan));
}

static void answer(Rig *rig, Reply reply) {
    g_assert_cmpint(rig_skip_pages(rig)->kind, ==, SESSION_EVENT_TRIAL);
    g_autoptr(Trace) trace = trace_new(64, 64, 0);
    g_assert_true(
        session_end_trial(rig->session, &(Ending){TRIAL_ANSWERED, &reply, 1, 1, trace}, NULL));
}

static void test_refusals(void) {
    scratch_file("rows.csv", "truth,size\n1,big\nmany,small\n");
    scratch_file("german.csv", "truth;size\n2,5;big\n1.200;small\n");
    static const char *const cases[][2] = {
        {COUNT "}\ntrial_list: german.csv\nvariables: [size]\n", "is ambiguous"},
        {"tasks: [count-targets]\n", "move this line under `settings`"},
        {"tasks:\n  a: {prompt: Why?}\n", "has no response"},
        {"tasks:\n  a: {response: number}\n", "has no prompt"},
        {"tasks:\n  count-targets: {response: number}\n", "a built-in task is named"},
        {COUNT ", promt: x}\n", "Did you mean \"prompt\"?"},
        {COUNT ", options: [a, b]}\n", "options has no meaning"},
        {COUNT ", tolerance: -1}\n", "tolerance cannot be"},
        {"tasks:\n  a: {prompt: Set it., response: gauge, tolerance: 10%}\n",
         "tolerance cannot be"},
        {COUNT ", maximum: 5}\nsettings: {truth: 6}\n", "outside the response's range"},
        {COUNT "}\nsettings: {tasks: [cuont]}\n", "Did you mean \"count\"?"},
        {COUNT "}\nsettings: {training.pass_mark: 2}\n", "nobody could reach the pass mark"},
        {COUNT "}\ntrial_list: rows.csv\n", "name it under `variables`"},
        {COUNT "}\ntrial_list: rows.csv\nvariables: [size]\n", "rows.csv:3: the truth \"many\""},
        {COUNT "}\nvariables: [size]\n", "no column of any trial list"},
        {COUNT "}\nvariables: [time_s]\n", "named like a column of the export"},
        {COUNT "}\nvariables: [error]\n", "has a measure named error"},
        {COUNT "}\nvariables: [light]\n" LIGHT, "named like a factor"},
        {COUNT "}\nrows: counterbalanced\n", "no rows to counterbalance"},
        {COUNT "}\nsettings: {truth: '{ligth}'}\n" LIGHT, "Did you mean {light}?"},
        {"tasks:\n  a: {prompt: 'A {ligth}?', response: text}\n" LIGHT, "Did you mean {light}?"},
        {CHOICE ", keys: [f]}\n", "1 keys for 2 options"},
        {CHOICE ", keys: [f, F]}\n", "is there twice"},
        {CHOICE ", keys: [f, shift]}\n", "is no key"},
        {CHOICE ", keys: [left, right]}\nsettings: {scenario: walkthrough}\n", "walk through"},
        {CHOICE "}\nsettings: {truth: c}\n", "none of the answers"},
        {CHOICE "}\nsettings: {marks: '1 2'}\n", "neither a point"},
        {"settings: {truth: 3}\n", "no meaning for the built-in task"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Outcome) outcome =
            run_program("sightline", "check", scratch_file("refused.yaml", cases[i][0]));
        assert_contains(outcome.err, cases[i][1]);
        g_assert_cmpint(outcome.status, ==, 2);
    }
}

static void test_missing_files(void) {
    scratch_file("models.csv", "model\ncar\nbus\n");
    scratch_file("car-dim.csv", "x,y,z\n0,0,0\n1,1,1\n");
    const char *message = refusal_of(
        COUNT "}\ntrial_list: models.csv\nvariables: [model]\n" LIGHT
              "settings: {scenario: particles, particles.file: '{model}-{light}.csv'}\n");
    assert_contains(message, "3 files do not exist");
    for (const char *const *name = CHOICES("car-bright.csv", "bus-dim.csv", "bus-bright.csv");
         *name; name++)
        assert_contains(message, *name);
}

static void test_placeholders(void) {
    scratch_file("things.csv", "Kind of thing;n;truth\n\"a|b=c%\";12;2,5\n");
    g_auto(Rig) rig = rig_start(
        "tasks:\n  count:\n    prompt: '{kind of thing} in {light}, {{n}}?'\n    response: number\n"
        "    maximum: {n}\n    settings: {abstract.objects: 50, trial.exposure: '{n}'}\n"
        "trial_list: things.csv\nvariables: [Kind of thing, n]\norder: fixed\n"
        "factors:\n  light: {dim: {abstract.objects: {n}}, bright: {}}\n");
    const Trial *trial = rig_skip_pages(&rig)->trial;
    g_assert_cmpstr(trial->screen.title, ==, "a|b=c% in dim, {n}?");
    g_assert_cmpstr(trial->truth, ==, "2.5");
    g_assert_cmpfloat(trial->question.maximum, ==, 12);
    g_assert_cmpfloat(trial->exposure, ==, 12);
    g_assert_cmpint(settings_integer(trial->settings, "abstract.objects"), ==, 12);
}

// For any numbers of conditions and rows, and any order.
static void test_counterbalanced_rows(void) {
    const char *const *orders = CHOICES("balanced-latin-square", "random", "interleaved", "fixed");
    for (int trial = 0; orders[trial]; trial++) {
        int levels = 2 + trial % 2, rows = levels * 4;
        g_autoptr(GString) list = g_string_new("name,truth\n");
        for (int row = 0; row < rows; row++)
            g_string_append_printf(list, "r%d,%c\n", row, "ab"[row % 2]);
        scratch_file("many.csv", list->str);
        g_autofree char *protocol = g_strdup_printf(
            CHOICE "}\ntrial_list: many.csv\nvariables: [name]\nrows: counterbalanced\n"
                   "scenes: shared\norder: %s\nfactors:\n  f: {p: {}, q: {}%s}\n",
            orders[trial], levels == 3 ? ", r: {}" : "");
        const char *plan = plan_of(protocol);
        g_autofree char *expected = g_strdup_printf("%d|%d", rows, rows);
        g_assert_cmpstr(
            query(plan, "SELECT DISTINCT count(*), count(DISTINCT list_row) FROM t GROUP BY slot"),
            ==, expected);
        g_assert_cmpstr(query(plan, "SELECT count(DISTINCT n), count(*) = count(DISTINCT name) * "
                                    "count(DISTINCT f) FROM "
                                    "(SELECT name, f, count(*) AS n FROM t GROUP BY 1, 2)"),
                        ==, "1|1");
        g_assert_cmpstr(query(plan, "SELECT DISTINCT count(*) FROM t GROUP BY slot, f, truth"), ==,
                        "2");
    }
}

static void test_own_lists(void) {
    scratch_file("first.csv", "truth\n1\n2\n3\n");
    scratch_file("second.csv", "truth\nb\n");
    scratch_file("practice.csv", "truth\n9\n");
    const char *protocol = COUNT
        ", trial_list: first.csv, practice_list: practice.csv}\n"
        "  pick: {prompt: Which?, response: choice, options: [a, b], trial_list: second.csv, "
        "repetitions: 2}\nshuffle: false\nsettings: {abstract.objects: 12, training.trials: 1}\n";
    g_assert_cmpstr(query(plan_of(protocol), "SELECT task, list_row, truth FROM t"), ==,
                    "count|1|1\ncount|2|2\ncount|3|3\npick|1|b\npick|1|b");
    g_auto(Rig) rig = rig_start(protocol);
    answer(&rig, (Reply){.number = 8});
    assert_contains(rig_event(&rig)->screen.text, "**9**");
    g_assert_cmpstr(rig_skip_pages(&rig)->trial->truth, ==, "1");
}

// The pass mark takes two trials in the first block and one in the second, with a restart after
// each trial.
static void test_practice_goes_on(void) {
    scratch_file("one.csv", "truth\n1\n");
    scratch_file("practice.csv", "truth\n6\n7\n8\n9\n");
    g_auto(Rig) rig = rig_start(COUNT ", trial_list: one.csv, practice_list: practice.csv}\n"
                                      "settings: {abstract.objects: 12, training.pass_mark: 1}\n"
                                      "factors: {f: {a: {}, b: {}, c: {}}}\n");
    for (const char *const *truth = CHOICES("6", "7", "1", "8", "1", "9"); *truth; truth++) {
        g_assert_cmpstr(rig_skip_pages(&rig)->trial->truth, ==, *truth);
        answer(&rig, (Reply){.number = **truth == '6' ? 0 : **truth - '0'});
        rig_restart(&rig);
    }
}

// A row's truth holds only for the scene that it names.
static void test_practice_seeds(void) {
    scratch_file("seeded.csv", "seed,truth\n5,1\n");
    scratch_file("practice.csv", "seed,truth\n77,2\n,3\n");
    g_auto(Rig) rig = rig_start(COUNT ", trial_list: seeded.csv, practice_list: practice.csv}\n"
                                      "settings: {abstract.objects: 12, training.trials: 2}\n");
    g_assert_cmpint(settings_integer(rig_skip_pages(&rig)->trial->settings, "seed"), ==, 77);
    answer(&rig, (Reply){.number = 2});
    int drawn = settings_integer(rig_skip_pages(&rig)->trial->settings, "seed");
    g_assert_true(drawn != 5 && drawn != 77);
}

static void test_rows_in_view(void) {
    scratch_file("sizes.csv", "abstract.objects\n5\n9\n");
    scratch_file("sizes.yaml", COUNT "}\ntrial_list: sizes.csv\n" LIGHT);
    must_run("sightline", "view", "sizes.yaml", "--row", "2", "--objects", "objects.csv", "--size",
             "64x64");
    g_assert_cmpstr(query(table_of("objects.csv"), "SELECT count(*) FROM t"), ==, "9");
    must_run("sightline", "view", "sizes.yaml", "--row", "all", "--sheet", "rows.png", "--size",
             "64x64");
    g_autoptr(Image) sheet = image_read(scratch_path("rows.png"), NULL);
    g_assert_cmpint(sheet->height, >, 128); // two rows of two conditions
    g_auto(Outcome) outcome =
        run_program("sightline", "view", "sizes.yaml", "--row", "3", "--out", "no.png");
    assert_contains(outcome.err, "Name rows from 1 to 2");
}

static void test_scores(void) {
    scratch_file("scores.csv", "truth,id\n0.2,a\n10,b\n0,c\n,d\n");
    g_auto(Rig) rig =
        rig_start(COUNT ", tolerance: 50%}\ntrial_list: scores.csv\nvariables: [id]\n"
                        "shuffle: false\nsettings: {abstract.objects: 12, trial.feedback: true}\n");
    const double answers[] = {0.3, 4, 1, 7};
    for (int i = 0; i < 4; i++) {
        answer(&rig, (Reply){.number = answers[i]});
        g_assert_cmpint(rig_event(&rig)->screen.tone, ==,
                        i == 0  ? TONE_RIGHT
                        : i < 3 ? TONE_WRONG
                                : TONE_PLAIN);
        if (i == 1)
            rig_restart(&rig);
    }
    must_run("sightline-analyze", "export", rig.database, "--out", "scores");
    g_assert_cmpstr(
        query(table_of("scores/trials.csv"),
              "SELECT id, answer, correct, error, absolute_error, relative_error FROM t"),
        ==, "a|0.3|1|0.1|0.1|0.5\nb|4|0|-6|6|0.6\nc|1|0|1|1|\nd|7||||");
}

static void test_follow_up_precedes_feedback(void) {
    g_auto(Rig) rig = rig_start(
        CHOICE ", follow_up: {name: sure, prompt: 'Sure in {light}?'}}\n" LIGHT "order: fixed\n"
               "settings: {abstract.objects: 12, truth: a, trial.feedback: true}\n");
    answer(&rig, (Reply){.options = {1}, .option_count = 1});
    g_assert_cmpstr(rig_event(&rig)->item->name, ==, "sure");
    g_assert_cmpstr(rig_event(&rig)->screen.question->prompt, ==, "Sure in dim?");
    rig_reply(&rig, (Reply){.number = 4});
    g_assert_cmpint(rig_event(&rig)->screen.tone, ==, TONE_WRONG);
}

static void test_changed_design(void) {
    static const char *const pattern =
        "tasks:\n  count: {prompt: %s, response: number, tolerance: %d}\n"
        "trial_list: design.csv\nvariables: [id]\npilot_accuracy: %s\n" SMALL;
    const struct {
        const char *prompt, *list, *accuracy, *refusal;
        int tolerance;
    } versions[] = {
        {"Old?", "id\na\n", "0.5", NULL, 1},
        {"New?", "id\na\n", "0.5", NULL, 1},
        {"New?", "id\na\n", "0.5", "tolerance=2", 2},
        {"New?", "id\nb\n", "0.5", "id=b", 1},
        {"New?", "id\na\n", "0.6", "pilot_accuracy of 0.5", 1},
    };
    for (int i = 0; i < (int)G_N_ELEMENTS(versions); i++) {
        g_autofree char *text = g_strdup_printf(pattern, versions[i].prompt, versions[i].tolerance,
                                                versions[i].accuracy);
        scratch_file("design.csv", versions[i].list);
        g_auto(Outcome) outcome =
            run_program("sightline", "pilot", scratch_file("design.yaml", text), "--db",
                        "design.db", "--participants", (char[]){(char)('1' + i), 0});
        g_assert_cmpint(outcome.status, ==, versions[i].refusal ? 2 : 0);
        if (versions[i].refusal)
            assert_contains(outcome.err, versions[i].refusal);
    }
}

static void test_pilot(void) {
    scratch_file("dot.csv", "x,y,z\n0,0,0\n1,1,1\n");
    scratch_file("pilot.csv",
                 "truth,spread,particles.radius_scale\na,low,1\nb,low,2\na,high,2\nb,high,1\n");
    scratch_file(
        "pilot.yaml", CHOICE
        "}\ntrial_list: pilot.csv\nvariables: [spread]\nrepetitions: 8\nparticipants: 4\n"
        "pilot_accuracy: 0.8\nsettings: {scenario: particles, particles.file: dot.csv}\n"
        "factors:\n  light: {dim: {trial.exposure: 1}, bright: {}}\n"
        "after_trial:\n  - {questionnaire: q, items: [{name: confidence, prompt: Sure?}]}\n");
    must_run("sightline", "pilot", "pilot.yaml", "--db", "pilot.db", "--size", "32x32");
    must_run("sightline-analyze", "export", "pilot.db", "--out", "pilot");
    const char *trials = table_of("pilot/trials.csv"), *database = scratch_path("pilot.db");
    // Three standard errors of 128 trials.
    g_assert_cmpstr(query(trials, "SELECT abs(avg(correct) - 0.8) < 0.107 FROM t GROUP BY light"),
                    ==, "1\n1");
    g_assert_cmpstr(query(trials, "SELECT group_concat(confidence) FROM t"), ==,
                    query(database, "SELECT group_concat(answer) FROM (SELECT * FROM answers ORDER "
                                    "BY participant, trial)"));
    g_assert_cmpstr(
        query(trials,
              "SELECT DISTINCT list_row, spread, \"particles.radius_scale\" FROM t ORDER BY 1"),
        ==, "1|low|1\n2|low|2\n3|high|2\n4|high|1");

    g_autofree char *described = output_of("sightline-analyze", "describe", "pilot.db", "--dv",
                                           "confidence", "--by", "correct", "--within", "none");
    assert_contains(described,
                    query(trials,
                          "SELECT printf('%.3f', avg(m)) FROM (SELECT avg(confidence) AS m FROM t "
                          "WHERE correct = '0' GROUP BY participant)"));
    g_autofree char *tested =
        output_of("sightline-analyze", "anova", "pilot.db", "--dv", "correct", "--within",
                  "light,spread", "--where", "particles.radius_scale>1");
    assert_contains(tested, "spread");
    must_run("sightline-analyze", "report", "pilot.db", "--out", "pilot.html");
    g_autofree char *report = read_file(scratch_path("pilot.html"));
    assert_contains(report, "stated rate of 80%");
    assert_contains(report, "By row of the trial list");

    must_run("sightline", "merge", "pilot.db", "--out", "merged.db");
    must_run("sightline", "withdraw", "merged.db", "--participant", "sim001", "--yes");
    g_assert_cmpstr(query(scratch_path("merged.db"), "SELECT count(*) FROM trial_values"), ==,
                    "384");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/declared/refusals", test_refusals);
    g_test_add_func("/declared/missing-files", test_missing_files);
    g_test_add_func("/declared/placeholders", test_placeholders);
    g_test_add_func("/declared/counterbalanced-rows", test_counterbalanced_rows);
    g_test_add_func("/declared/own-lists", test_own_lists);
    g_test_add_func("/declared/rows-in-view", test_rows_in_view);
    g_test_add_func("/declared/scores", test_scores);
    g_test_add_func("/declared/follow-up", test_follow_up_precedes_feedback);
    g_test_add_func("/declared/changed-design", test_changed_design);
    g_test_add_func("/declared/pilot", test_pilot);
    g_test_add_func("/declared/practice-goes-on", test_practice_goes_on);
    g_test_add_func("/declared/practice-seeds", test_practice_seeds);
    return g_test_run();
}
