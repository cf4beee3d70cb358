#include "tests/support/locales.h"

#include "tests/support/support.h"

void locale_enter(const char *name) {
    g_autofree char *full = g_strconcat(name, ".UTF-8", NULL);
    // Given a name without a slash, localedef would install it for the whole system.
    must_run("localedef", "-i", name, "-f", "UTF-8", scratch_path(full));
    g_setenv("LOCPATH", scratch_path(""), TRUE);
    g_setenv("LC_ALL", full, TRUE);
    g_autofree char *point = output_of("locale", "decimal_point");
    g_assert_cmpstr(point, ==, ",\n");
}

void locale_leave(void) {
    g_unsetenv("LOCPATH");
    g_unsetenv("LC_ALL");
}
