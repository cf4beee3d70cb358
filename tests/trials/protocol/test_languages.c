// Each bundled language is complete, and keeps the placeholders and the keys to press.
#include "base/text.h"
#include "tests/trials/rig.h"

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

static void test_bundled(void) {
    for (const char *const *name = CHOICES("de", "es", "fr", "zh"); *name; name++) {
        g_autoptr(Study) study = open_in(*name, "");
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

static void test_search(void) {
    g_autofree char *found = output_of("sightline", "settings", "welcome");
    assert_contains(found, "resume.title: \"Welcome back\"");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/languages/bundled", test_bundled);
    g_test_add_func("/languages/own", test_own);
    g_test_add_func("/languages/search", test_search);
    return g_test_run();
}
