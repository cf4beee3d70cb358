#include "db/file/store.h"

#include "db/file/format.h"
#include "db/file/snapshot.h"
#include "db/file/writer.h"
#include "db/write/study.h"

static void open_reader(Store *store, const EmbeddedFile *migrations) {
    snapshot_open(store);
    format_check(store, migrations);
    if (format_version(store) < format_latest(migrations) && !store->failure) {
        snapshot_detach(store);
        format_migrate(store, migrations);
    }
    sql_script(store, "PRAGMA query_only = ON");
}

Store *store_open_format(const char *path, StoreAccess access, const EmbeddedFile *migrations,
                         GError **error) {
    g_autoptr(Store) store = store_new(path, error);
    if (!store)
        return NULL;
    if (access == STORE_READ)
        open_reader(store, migrations);
    else
        writer_open(store, access == STORE_CREATE, migrations);
    if (sql_check(store, error))
        return g_steal_pointer(&store);
    store_disconnect(store);
    return NULL;
}

Store *store_open(const char *path, StoreAccess access, GError **error) {
    return store_open_format(path, access, sql_files, error);
}

void store_close(Store *store) {
    if (!store)
        return;
    if (store->lock_file)
        writer_close(store);
    store_free(store);
}

bool store_is_database(const char *path) {
    // Looking into a pipe would use up its first bytes.
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) && snapshot_has_header(path);
}

bool store_check_study(Store *store, const StudyRecord *study, GError **error) {
    study_check(store, study);
    return sql_check(store, error);
}
