#include "tests/shaders/conditions.h"

#include "harness/doctor/conditions.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

void conditions_add_tests(const char *prefix, GTestDataFunc test) {
    g_assert_true(conditions_write_files(scratch_path(""), NULL));
    g_autoptr(Settings) settings = rig_settings("");
    g_auto(GStrv) conditions = conditions_list(settings_registry(settings));
    for (char **condition = conditions; *condition; condition++) {
        g_autofree char *assignments = condition_assignments(*condition, scratch_path(""));
        g_autofree char *path = g_strdup_printf("%s/%.120s", prefix, *condition);
        g_strdelimit(path + strlen(prefix) + 1, " /", ',');
        g_test_add_data_func(path, g_intern_string(assignments), test);
    }
}
