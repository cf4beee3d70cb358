#include "db/draft.h"

#include "db/format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void remove_side_files(const char *path) {
    static const char *const suffixes[] = {"-wal", "-shm", "-journal"};
    for (size_t i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *side = g_strconcat(path, suffixes[i], NULL);
        unlink(side);
    }
}

static char *draft_path(const Store *target) {
    return g_strconcat(target->path, ".sightline-new", NULL);
}

void draft_remove(const Store *target) {
    g_autofree char *path = draft_path(target);
    unlink(path);
    remove_side_files(path);
}

Store *draft_open(const Store *target, const EmbeddedFile *migrations) {
    Store *draft = g_new0(Store, 1);
    draft->name = target->name;
    draft->path = draft_path(target);
    draft_remove(target);
    struct stat old;
    if (sql_note(draft, sqlite3_open(draft->path, &draft->connection)) &&
        stat(target->path, &old) == 0)
        chmod(draft->path, old.st_mode & 0777);
    sql_script(draft, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    format_migrate(draft, migrations);
    return draft;
}

static bool sync_path(const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    bool synced = descriptor >= 0 && fsync(descriptor) == 0;
    if (descriptor >= 0)
        close(descriptor);
    return synced;
}

static void put_in_place(const Store *draft, Store *target) {
    // The log of a deleted database would be replayed into this one.
    remove_side_files(target->path);
    g_autofree char *folder = g_path_get_dirname(target->path);
    if (sync_path(draft->path) && rename(draft->path, target->path) == 0)
        sync_path(folder); // not every file system can
    else
        fail_system(&target->failure,
                    "%s: cannot write the database: %s. Check that the disk has room, then try "
                    "again.",
                    target->name, g_strerror(errno));
}

void draft_finish(Store *draft, Store *target) {
    sql_script(draft, "PRAGMA journal_mode = WAL");
    sqlite3_close(g_steal_pointer(&draft->connection));
    // The old file must be whole without its log until the moment that it is replaced.
    if (target->connection)
        sql_script(target, "PRAGMA wal_checkpoint(TRUNCATE)");
    sqlite3_close(g_steal_pointer(&target->connection));
    if (!target->failure && sql_check(draft, &target->failure))
        put_in_place(draft, target);
    draft_remove(target);
    handle_free(draft);
}
