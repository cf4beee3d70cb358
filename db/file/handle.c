#include "db/file/handle.h"

#include "base/platform/file.h"

Store *handle_new(const char *path, GError **error) {
    char *absolute = file_resolve(path);
    if (!absolute) {
        g_autofree char *given = g_path_get_dirname(path), *file = g_path_get_basename(path);
        g_autofree char *folder = file_resolve(given);
        if (!*path || !folder || !g_file_test(folder, G_FILE_TEST_IS_DIR)) {
            fail_input(error, IN_FILE(path), "there is no such file or folder. Check the path.");
            return NULL;
        }
        absolute = g_build_filename(folder, file, NULL);
    }
    Store *store = g_new0(Store, 1);
    store->name = g_intern_string(path);
    store->path = absolute;
    return store;
}

gint64 handle_file_size(const Store *store, const char *suffix) {
    g_autofree char *path = g_strconcat(store->path, suffix, NULL);
    FileStatus status = file_status(path);
    return status.exists ? status.size : -1;
}

void handle_disconnect(Store *store) {
    sqlite3_close(g_steal_pointer(&store->connection));
    sqlite3_close(g_steal_pointer(&store->pin));
}

void handle_free(Store *store) {
    handle_disconnect(store);
    g_clear_pointer(&store->lock_file, lock_file_leave);
    g_clear_error(&store->failure);
    g_free(store->path);
    g_free(store);
}
