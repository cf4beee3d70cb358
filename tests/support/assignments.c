#include "tests/support/assignments.h"

Settings *settings_of_list(const SettingsRegistry *registry, const char *const *assignments) {
    Settings *settings = settings_new(registry);
    for (; *assignments; assignments++) {
        g_autoptr(GError) error = NULL;
        settings_assign(settings, *assignments, &error);
        g_assert_no_error(error);
    }
    return settings;
}

Settings *settings_of_words(const SettingsRegistry *registry, const char *words) {
    g_auto(GStrv) assignments = NULL;
    g_autoptr(GError) error = NULL;
    g_shell_parse_argv(words, NULL, &assignments, &error);
    if (g_error_matches(error, G_SHELL_ERROR, G_SHELL_ERROR_EMPTY_STRING))
        return settings_new(registry);
    g_assert_no_error(error);
    return settings_of_list(registry, (const char *const *)assignments);
}
