#include "db/file/temporary.h"

#include "base/platform/file.h"
#include "db/file/format.h"

#include <errno.h>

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

void temporary_remove(const Store *target) {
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
    handle_free(temporary);
}
