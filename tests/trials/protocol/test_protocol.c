#include "tests/trials/rig.h"

#include <string.h>

#define TWO_LEVELS "    a: {abstract.objects: 10}\n    b: {abstract.objects: 20}\n"
#define ITEM(keys)                                                                                 \
    "after:\n  - questionnaire: q\n    items:\n      - {name: x, prompt: X, " keys "}\n"
#define PAIR(task, keys) "settings: {scenario: particles, tasks: [" task "], " keys "}\n"

static void test_mistakes(void) {
    static const struct {
        const char *text, *place, *words;
    } mistakes[] = {
        {"title: A\nrepetitons: 3\n", "study.yaml:2:", "Did you mean \"repetitions\""},
        {"settings:\n  abstract.object: 3\n", "study.yaml:2:", "Did you mean \"abstract.objects\""},
        {"settings:\n  occlusion: dynamic\n", "study.yaml:2:", "dynamic-transparency"},
        {"\nparticipants: 0\n", "study.yaml:2:", "100000"},
        {"seed: 1\ntitle: A\nseed: 2\n", "study.yaml:3:", "first given on line 1"},
        {"factors:\n  one:\n" TWO_LEVELS "  two:\n" TWO_LEVELS,
         "study.yaml:6:", "both set abstract.objects"},
        {"factors:\n  time_s:\n" TWO_LEVELS, "study.yaml:2:", "column of the export"},
        {"factors:\n  size:\n" TWO_LEVELS "between: [sise]\n", "study.yaml:5:", "\"size\""},
        {"factors:\n  size:\n    a: {}\n", "study.yaml:2:", "two levels"},
        {"settings:\n\tseed: 1\n", "study.yaml:2:", "not valid YAML"},
        {"settings:\n  tasks: [find-object]\n", "study.yaml:2:", "does not suit"},
        {"trial_list: absent.csv\n", "study.yaml:1:", "absent.csv"},
        {"strings:\n  trial.status: '{number}'\n", "study.yaml:2:", "{number}"},
        {"before:\n  - page: \"\\U0010FF00\"\n", "study.yaml:2:", "font"},
        {ITEM("when: y = 1"), "study.yaml:4:", "no item \"y\""},
        {ITEM("expect: 9"), "study.yaml:4:", "cannot be the answer"},
        {ITEM("type: choice, options: [a]"), "study.yaml:4:", "options"},
        {"staircases:\n  s: {setting: scenario, start: 1, step: 1}\n",
         "study.yaml:2:", "cannot drive"},
        {"seed:\u00a01\ntitle: A\n", "study.yaml:2:", "no-break space"},
        {"```yaml\nseed: 1\n```\n", "study.yaml:1:", "Remove the ```"},
        {"settings: {abstract.size: 7}\nstaircases:\n  s: {setting: abstract.objects, start: 100, "
         "step: 50}\n",
         "study.yaml:", "give it a lower maximum"},
        {ITEM("type: number, minimum: 0.2, maximum: 0.8, step: 1"),
         "study.yaml:4:", "no whole number"},
        {"settings: {tasks: [judge-depth], camera: curved}\n",
         "study.yaml:1:", "camera to pinhole"},
        {"settings: {tasks: [judge-depth], grid.views: 4}\n", "study.yaml:1:", "grid.views to 0"},
        {PAIR("same-different", "camera: piecewise"), "study.yaml:", "pinhole"},
        {PAIR("same-different", "grid.views: 4"), "study.yaml:1:", "grid.views to 0"},
        {PAIR("match-shape", "pair.first: core, pair.second: core"),
         "study.yaml:1:", "no right answer"},
        {"", "study.yaml", "empty"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        const char *message = refusal_of(mistakes[i].text);
        assert_contains(message, mistakes[i].place);
        assert_contains(message, mistakes[i].words);
    }
}

static void test_limits(void) {
    g_autoptr(GString) text = g_string_new("a0: &a0 [x, x, x, x, x, x, x, x]\n");
    for (int i = 1; i < 20; i++)
        g_string_append_printf(text, "a%d: &a%d [*a%d, *a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1,
                               i - 1, i - 1);
    assert_contains(refusal_of(text->str), "aliases");
    g_autofree char *deep = g_strnfill(100000, '[');
    assert_contains(refusal_of(deep), "nesting");
    g_autofree char *large = g_strnfill(5 << 20, '#');
    assert_contains(refusal_of(large), "limit");
    assert_contains(refusal_of("repetitions: 100000\nfactors:\n  size:\n" TWO_LEVELS),
                    "limit of 100000 trials");
}

static void test_levels_stay_text(void) {
    g_autoptr(Study) study =
        study_of(SMALL "factors:\n  f: {no: {}, off: {}, 010: {}, 1e3: {}, null: {}}\n");
    g_assert_cmpstrv(study->protocol->factors[0].levels,
                     CHOICES("no", "off", "010", "1e3", "null"));
}

static void test_instructions_join(void) {
    g_autoptr(Study) study = study_of(SMALL "factors:\n  f: {a: {instructions: One}, b: {}}\n"
                                            "  g: {c: {instructions: 'Two {g}'}, d: {}}\n");
    const char *const *joined = CHOICES("One\n\nTwo c", "One", "Two c", "");
    for (int i = 0; i < study->protocol->main->variant_count; i++) {
        const Variant *variant = &study->protocol->main->variants[i];
        g_assert_cmpstr(settings_text(variant->settings, "instructions"), ==,
                        joined[variant->condition]);
    }
}

static char *facts_with_list(const char *list) {
    scratch_file("list.csv", list);
    g_autoptr(Study) study = study_of("trial_list: list.csv\n");
    return g_strdup(study->record->design);
}

static void test_trial_list(void) {
    g_autofree char *clean =
        facts_with_list("abstract.objects,trial.exposure,note\n10,0.5,a\n20,1.25,\"b, c\"\n");
    g_autofree char *saved =
        facts_with_list("\xef\xbb\xbfsep=;\r\nMy list;;\r\n Abstract.Objects "
                        ";TRIAL.EXPOSURE;Remarks\r\n10;0,5;a\r\n;;\r\n20;1,25;b\r\n");
    assert_contains(clean, "1.25");
    g_assert_cmpstr(clean, ==, saved);
    scratch_file("list.csv", "abstract.objects,trial.exposure\n10,1\n20,soon\n");
    const char *message = refusal_of("trial_list: list.csv\n");
    assert_contains(message, "list.csv:3:");
    assert_contains(message, "trial.exposure");

    // The page looks for its picture beside the protocol, so the check must too.
    scratch_file("lists/list.csv", "instructions\n![](hint.png)\n");
    assert_contains(refusal_of("trial_list: lists/list.csv\n"), scratch_path("hint.png"));
}

// SQLite's JSON parser is the independent reader.
static void test_schema(void) {
    must_run("sightline", "new", "fresh");
    g_autofree char *protocol = read_file(scratch_path("fresh/study.yaml"));
    g_assert_true(g_str_has_prefix(protocol, "# yaml-language-server: $schema=study.schema.json"));
    g_autofree char *schema = read_file(scratch_path("fresh/study.schema.json"));
    g_autoptr(GString) quoted = g_string_new(schema);
    g_string_replace(quoted, "'", "''", 0);
    g_autofree char *sql = g_strdup_printf(
        "SELECT key FROM json_each('%s', '$.definitions.settings.properties')", quoted->str);
    g_auto(GStrv) keys = g_strsplit(query(":memory:", sql), "\n", -1);
    g_autoptr(Study) study = study_open(scratch_path("fresh"), NULL);
    const SettingsRegistry *registry = study->registries->settings;
    g_assert_cmpint(g_strv_length(keys), ==, registry_count(registry) - 1); // edition is a key
    for (char **key = keys; *key; key++)
        g_assert_nonnull(registry_find(registry, *key));
    g_auto(Outcome) again = run_program("sightline", "new", "fresh");
    g_assert_cmpint(again.status, ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/protocol/mistakes", test_mistakes);
    g_test_add_func("/protocol/limits", test_limits);
    g_test_add_func("/protocol/levels-stay-text", test_levels_stay_text);
    g_test_add_func("/protocol/trial-list", test_trial_list);
    g_test_add_func("/protocol/schema", test_schema);
    g_test_add_func("/protocol/instructions-join", test_instructions_join);
    return g_test_run();
}
