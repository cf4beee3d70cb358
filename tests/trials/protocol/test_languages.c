// Each bundled language is complete, and keeps the placeholders and the keys to press.
#include "base/text.h"
#include "tests/trials/rig.h"
#include "trials/design/design.h"

#include <string.h>

static char *fixed_parts(const char *text) {
    g_autoptr(GRegex) regex = g_regex_new("\\{\\w+\\}|`[A-Z]`|\\*\\*|\n- ", 0, 0, NULL);
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        g_ptr_array_add(parts, g_match_info_fetch(match, 0));
    g_ptr_array_sort(parts, text_compare);
    g_ptr_array_add(parts, NULL);
    return g_strjoinv(" ", (char **)parts->pdata);
}

static void assert_complete(const Settings *strings) {
    const SettingsRegistry *registry = settings_registry(strings);
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *string = registry_setting(registry, i);
        if (!string->initial || !*string->initial ||
            text_index(string->name, CHOICES("font", "direction")) >= 0)
            continue;
        if (!settings_given(strings, string->name))
            g_error("%s is not translated in studies/languages/", string->name);
        g_autofree char *original = fixed_parts(string->initial);
        g_autofree char *translated = fixed_parts(settings_text(strings, string->name));
        g_assert_cmpstr(translated, ==, original);
    }
}

static Study *open_in(const char *language, const char *more) {
    g_autofree char *text = g_strdup_printf("language: %s\n%s", language, more);
    g_autoptr(GError) error = NULL;
    Study *study = study_open(scratch_file("study.yaml", text), &error);
    g_assert_no_error(error);
    return study;
}

#define QUESTIONNAIRES                                                                             \
    "after: [{questionnaire: demographics}, {questionnaire: nasa-tlx}, "                           \
    "{questionnaire: nasa-tlx-weighted}]\n"

// Every text differs, but Spanish "No", and nothing that is stored or scored does.
static void assert_translated(const Protocol *protocol, const Protocol *english) {
    g_autofree char *facts = design_facts(protocol), *same = design_facts(english);
    g_assert_cmpstr(facts, ==, same);
    for (guint i = 0; i < english->questionnaires->len; i++) {
        const Questionnaire *own = protocol->questionnaires->pdata[i];
        const Questionnaire *original = english->questionnaires->pdata[i];
        g_assert_cmpstr(own->title, !=, original->title);
        for (int j = 0; j < own->item_count; j++) {
            const Question *question = &own->items[j].question, *was = &original->items[j].question;
            g_assert_cmpstr(question->prompt, !=, was->prompt);
            for (int k = 0; was->labels && was->labels[k]; k++)
                if (!g_str_equal(was->labels[k], "No"))
                    g_assert_cmpstr(question->labels[k], !=, was->labels[k]);
        }
    }
}

static void test_bundled(void) {
    g_autoptr(Study) english = open_in("en", QUESTIONNAIRES);
    for (const char *const *name = CHOICES("de", "es", "fr", "zh"); *name; name++) {
        g_autoptr(Study) study = open_in(*name, QUESTIONNAIRES);
        assert_translated(study->protocol, english->protocol);
        assert_complete(study->protocol->strings);
        assert_contains(settings_text(study->protocol->strings, "translation"), "model-translated");
    }
    assert_contains(refusal_of("language: xx\n"), "de, es, fr, zh");
}

static void test_own(void) {
    g_autofree char *template = output_of("sightline", "settings", "--strings");
    scratch_file("own.yaml", template);
    g_autoptr(Study) study = open_in("own.yaml", "strings: {button.start: Los}\n");
    assert_complete(study->protocol->strings);
    g_assert_cmpstr(settings_text(study->protocol->strings, "button.start"), ==, "Los");
    g_assert_false(settings_changed(study->protocol->strings, "problem.text"));
    // The string of the same name only ever chose letter forms.
    g_autoptr(Study) old = study_of(SMALL "strings: {language: de}\n");
    g_assert_cmpstr(settings_text(old->protocol->strings, "button.continue"), ==, "Continue");
}

static void test_own_questionnaires(void) {
    g_autoptr(GString) template = g_string_new(NULL);
    g_autofree char *printed = output_of("sightline", "settings", "--strings");
    g_string_append(template, printed);
    g_assert_cmpint(g_string_replace(template, ": \"Your workload\"", ": Uw werklast", 0), ==, 1);
    scratch_file("own.yaml", template->str);
    g_autoptr(Study) study =
        open_in("own.yaml", "after: [{questionnaire: nasa-tlx}, {questionnaire: mine, "
                            "title: Your workload, items: [{name: a, prompt: A?}]}]\n");
    Questionnaire *const *both = (Questionnaire **)study->protocol->questionnaires->pdata;
    g_assert_cmpstr(both[0]->title, ==, "Uw werklast");
    g_assert_cmpstr(both[1]->title, ==, "Your workload");
    scratch_file("own.yaml", "questionnaires: {Never: [a]}");
    assert_contains(refusal_of("language: own.yaml\n"), "own.yaml:1");

    scratch_file("german.yaml", "language: de\nsettings: {abstract.objects: 5}\n" QUESTIONNAIRES);
    g_auto(Outcome) check = run_program("sightline", "check", "german.yaml");
    assert_contains(check.err, "no validated translation");
    g_assert_null(strstr(check.err, "in English"));
}

static void test_search(void) {
    g_autofree char *found = output_of("sightline", "settings", "welcome");
    assert_contains(found, "resume.title: \"Welcome back\"");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/languages/bundled", test_bundled);
    g_test_add_func("/languages/own", test_own);
    g_test_add_func("/languages/own-questionnaires", test_own_questionnaires);
    g_test_add_func("/languages/search", test_search);
    return g_test_run();
}
