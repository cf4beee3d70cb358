// Runs scripts/check_settings.py on the source, and on a file with typing errors.
#include "tests/support/support.h"

#include <string.h>

static Outcome check(const char *root) {
    return run_program("python3", source_path("scripts/check_settings.py"), root);
}

static void all_are_declared(void) {
    g_auto(Outcome) outcome = check(source_path(""));
    g_test_message("%s%s", outcome.out, outcome.err);
    g_assert_cmpint(outcome.status, ==, 0);
}

static void typing_errors_are_caught(void) {
    static const struct {
        const char *line, *fault;
    } lines[] = {
        {"#define TEXT(name) {name \".title\", SETTING_TEXT}"},
        {"const Setting table[] = {{\"lens.radius\", SETTING_NUMBER}, TEXT(\"page\"),"},
        {"  {\"rim\", SETTING_BOOLEAN}, {\"camera\", SETTING_CHOICE, .choice_at = name_at},"},
        {"  {\"shape\", SETTING_CHOICE, .choices = (const char *[]){\"round\", \"square\"}}};"},
        {"static int twice(Settings *s, const char *name) { return settings_is(s, name, x); }"},
        {"static void part(const char *end) { twice(s, g_strconcat(user, \".\", end, NULL)); }"},
        {"void use(Settings *s) {"},
        {"  twice(s, \"lens.radius\"); part(\"title\"); twice(s, uniform->name);"},
        {"  twice(s, g_strdup_printf(\"%s.%s\", shader, uniform)); open(\"lens.glsl\");"},
        {"  settings_is(s, \"shape\", \"round\"); settings_put(s, \"camera\", \"curved\");"},
        {"  registry_find(r, \"rin\");", "rin"},
        {"  twice(s, near ? \"rim\" : \"shap\");", "shap"},
        {"  part(\"titel\");", "titel"},
        {"  const char *names[] = {\"rim\", \"shade\"}; twice(s, names[i]);", "shade"},
        {"  settings_is(s, \"shape\", \"rund\");", "rund"},
        {"  settings_put(s, \"rim\", \"ture\");", "ture"},
        {"  settings_put(s, \"camera\", \"curvy\");", "curvy"},
        {"  strcmp(settings_text(s, \"shape\"), \"sqare\");", "sqare"},
        {"  settings_assign(s, \"shape=oval\");", "oval"},
        {"  fail(\"Raise lens.radios.\");", "lens.radios"},
        {"}"},
    };
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        g_string_append_printf(text, "%s\n", lines[i].line);
    scratch_file("tree/trials/a.c", text->str);
    scratch_file("tree/docs/settings.md", "| `camera` | pinhole, curved | pinhole | Help. |\n");
    g_auto(Outcome) outcome = check(scratch_path("tree"));
    g_assert_cmpint(outcome.status, ==, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *pattern =
            g_strdup_printf("a.c:%zu: .*%s", i + 1, lines[i].fault ? lines[i].fault : "");
        if (g_regex_match_simple(pattern, outcome.out, 0, 0) != (lines[i].fault != NULL))
            g_error("misjudged: %s\n%s%s", lines[i].line, outcome.out, outcome.err);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/names/typing-errors", typing_errors_are_caught);
    g_test_add_func("/names/source", all_are_declared);
    return g_test_run();
}
