#include "analysis/commands/destination.h"

#include "db/file/store.h"

bool check_output_path(const char *path, const char *example, GError **error) {
    if (!*path || (g_file_test(path, G_FILE_TEST_EXISTS) &&
                   (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || store_is_database(path))))
        return fail_input(error, IN_FILE(g_intern_string(path)),
                          "this is a database, a folder or a device. Give --out a name such as %s.",
                          example);
    return true;
}
