#include "db/file/writer.h"

#include "base/command.h"
#include "base/platform/file.h"
#include "db/file/format.h"
#include "db/file/snapshot.h"

#include <errno.h>

enum {
    // Simulated answers can be made again, so their log may grow to this before it is folded in.
    SIMULATED_LOG_PAGES = 1000,
    CLOSING_PATIENCE_MS = 1000,
    RETRY_MS = 5,
};

static void remove_side_files(const char *path) {
    static const char *const suffixes[] = {"-wal", "-shm", "-journal"};
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *side = g_strconcat(path, suffixes[i], NULL);
        file_remove(side);
    }
}

static char *temporary_path(const Store *target) {
    return g_strconcat(target->path, ".sightline-new", NULL);
}

static void temporary_remove(const Store *target) {
    g_autofree char *path = temporary_path(target);
    file_remove(path);
    remove_side_files(path);
}

Store *temporary_open(const Store *target, const EmbeddedFile *migrations) {
    Store *temporary = g_new0(Store, 1);
    temporary->name = target->name;
    temporary->path = temporary_path(target);
    temporary_remove(target);
    if (sql_note(temporary, sqlite3_open(temporary->path, &temporary->connection)))
        file_copy_permissions(target->path, temporary->path);
    sql_script(temporary, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    format_migrate(temporary, migrations);
    return temporary;
}

static void put_in_place(const Store *temporary, Store *target) {
    // The log of a deleted database would be replayed into this one.
    remove_side_files(target->path);
    g_autofree char *folder = g_path_get_dirname(target->path);
    if (file_sync_path(temporary->path) && file_replace(temporary->path, target->path))
        file_sync_path(folder); // not every file system can
    else
        fail_system(&target->failure,
                    "%s: cannot write the database: %s. Check that the disk has room, then try "
                    "again.",
                    target->name, g_strerror(errno));
}

void temporary_finish(Store *temporary, Store *target) {
    sql_script(temporary, "PRAGMA journal_mode = WAL");
    sqlite3_close(g_steal_pointer(&temporary->connection));
    // The old file must be whole without its log until the moment that it is replaced.
    if (target->connection)
        sql_script(target, "PRAGMA wal_checkpoint(TRUNCATE)");
    sqlite3_close(g_steal_pointer(&target->connection));
    if (!target->failure && sql_check(temporary, &target->failure))
        put_in_place(temporary, target);
    temporary_remove(target);
    store_free(temporary);
}

// Whether no other connection has the file open, by the test that SQLite makes on closing.
static bool is_only_connection(Store *store) {
    sqlite3_file *file = sql_file(store->connection);
    bool only = file->pMethods->xLock(file, SQLITE_LOCK_RESERVED) == SQLITE_OK &&
                file->pMethods->xLock(file, SQLITE_LOCK_EXCLUSIVE) == SQLITE_OK;
    file->pMethods->xUnlock(file, SQLITE_LOCK_SHARED);
    return only;
}

static bool wait_for_readers(Store *store) {
    for (int waited_ms = 0; !is_only_connection(store); waited_ms += 10) {
        if (waited_ms >= CLOSING_PATIENCE_MS)
            return false;
        g_usleep(10000);
    }
    return true;
}

// Folds each commit into the main file, so that it is complete even if someone copies it without
// its log after a crash. A reader that came before the log needs the main file to stay as it is;
// once we have been alone, all readers are later ones. A failure here loses nothing.
static int after_commit(void *data, sqlite3 *connection, const char *schema, int log_pages) {
    Store *store = data;
    store->may_checkpoint = store->may_checkpoint || is_only_connection(store);
    if (store->may_checkpoint && (!store->simulated || log_pages >= SIMULATED_LOG_PAGES))
        sqlite3_wal_checkpoint(connection, schema);
    return SQLITE_OK;
}

// SQLite's own wait backs off to ten tries a second, and so can miss every gap between the
// commits of other writers.
static int wait_for_turn(G_GNUC_UNUSED void *data, int tries) {
    g_usleep(1000UL * RETRY_MS);
    return tries * RETRY_MS < PATIENCE_MS;
}

static void connect_writer(Store *store) {
    int code = sqlite3_open_v2(store->path, &store->connection, SQLITE_OPEN_READWRITE, NULL);
    // SQLite falls back to reading, and would make side files that are read-only too.
    if (code == SQLITE_OK && sqlite3_db_readonly(store->connection, "main"))
        code = SQLITE_READONLY;
    if (!sql_note(store, code))
        return;
    sqlite3_busy_handler(store->connection, wait_for_turn, NULL);
    sqlite3_wal_hook(store->connection, after_commit, store);
    sql_script(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;"
                      "PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;"
                      "PRAGMA trusted_schema = OFF; SELECT count(*) FROM sqlite_schema");
}

static bool is_blank(const Store *store) {
    gint64 size = store_file_size(store, "");
    return size < 0 || (size == 0 && g_file_test(store->path, G_FILE_TEST_IS_REGULAR));
}

void writer_open(Store *store, bool create, const EmbeddedFile *migrations) {
    if (!create || !is_blank(store)) {
        // As a reader first: a writing connection changes even a file that it then refuses.
        snapshot_open(store);
        format_check(store, migrations);
        store_disconnect(store);
    }
    if (!store->failure)
        store->lock_file = lock_file_enter(store->path, store->name, &store->failure);
    if (!store->lock_file)
        return;
    temporary_remove(store);
    if (create && is_blank(store))
        temporary_finish(temporary_open(store, migrations), store);
    if (!store->failure)
        connect_writer(store);
    format_migrate(store, migrations);
    lock_file_release_gate(store->lock_file);
}

void writer_take_over(Store *store) {
    if (store->failure)
        return;
    if (!lock_file_is_alone(store->lock_file) || !wait_for_readers(store))
        fail_system(&store->failure,
                    "%s: a run or another program has the database open. Let it finish or close "
                    "it, then try again.",
                    store->name);
    store->may_checkpoint = !store->failure;
    sql_script(store, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT");
}

void writer_prepare_replacing(Store *store) {
    if (is_blank(store))
        store->lock_file = lock_file_enter(store->path, store->name, &store->failure);
    if (store->failure || is_blank(store))
        return;
    g_clear_pointer(&store->lock_file, lock_file_leave); // if someone made the file while we waited
    writer_open(store, false, sql_files);
    writer_take_over(store);
}

void writer_close(Store *store) {
    if (!store->connection || !lock_file_is_alone(store->lock_file))
        return;
    wait_for_readers(store);
    store_disconnect(store);
    if (store_file_size(store, "-wal") > LOG_HEADER_SIZE)
        command_say("%s: all is stored, but a reader or a full disk keeps %s-wal in use. Keep the "
                    "two files together; the next run joins them.",
                    store->name, store->name);
}
