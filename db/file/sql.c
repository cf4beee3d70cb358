#include "db/file/sql.h"

#include "base/platform/file.h"

#include <math.h>

Store *store_new(const char *path, GError **error) {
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

gint64 store_file_size(const Store *store, const char *suffix) {
    g_autofree char *path = g_strconcat(store->path, suffix, NULL);
    FileStatus status = file_status(path);
    return status.exists ? status.size : -1;
}

void store_disconnect(Store *store) {
    sqlite3_close(g_steal_pointer(&store->connection));
    sqlite3_close(g_steal_pointer(&store->pin));
}

void store_free(Store *store) {
    store_disconnect(store);
    g_clear_pointer(&store->lock_file, lock_file_leave);
    g_clear_error(&store->failure);
    g_free(store->path);
    g_free(store);
}

bool sql_fail_damaged(Store *store, const char *detail) {
    return sql_refuse(store,
                      "the database is damaged (%s). Use a backup, or salvage a copy with the "
                      "`.recover` command of sqlite3.",
                      detail);
}

static bool fail_with(Store *store, const char *cause_and_remedy) {
    return fail_system(&store->failure, "%s: %s", store->name, cause_and_remedy);
}

bool sql_note(Store *store, int code) {
    if (store->failure)
        return false;
    const char *detail =
        store->connection ? sqlite3_errmsg(store->connection) : sqlite3_errstr(code);
    switch (code & 0xff) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        return true;
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_PROTOCOL:
        return fail_with(store, "the database is locked by another program. Close that program, "
                                "then try again.");
    case SQLITE_FULL:
        return fail_with(store, "the disk is full. Free some space, then try again.");
    case SQLITE_READONLY:
    case SQLITE_PERM:
        return fail_with(store, "the database is read-only. Allow writing to the file and its "
                                "folder, then try again.");
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        return fail_with(store, "the disk refused to read or write. Check that it is connected and "
                                "not full, and that you may use the file, then try again.");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return sql_fail_damaged(store, detail);
    default:
        return fail_system(&store->failure, "%s: the database reports \"%s\". Please report this.",
                           store->name, detail);
    }
}

bool sql_check(Store *store, GError **error) {
    if (!store->failure)
        return true;
    GError *failure = g_steal_pointer(&store->failure); // `error` may point at it
    g_propagate_error(error, failure);
    return false;
}

static int bind_value(Query *query, int place, const SqlValue *value) {
    switch (value->type) {
    case SQLITE_TEXT:
        return sqlite3_bind_text(query, place, value->text, -1, SQLITE_TRANSIENT);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(query, place, g_bytes_get_data(value->bytes, NULL),
                                   g_bytes_get_size(value->bytes), SQLITE_TRANSIENT);
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(query, place, value->whole);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(query, place, value->real); // NaN binds as NULL
    default:
        return sqlite3_bind_null(query, place);
    }
}

static void bind_values(Store *store, Query *query, const SqlValue *values) {
    for (int i = 0; values && values[i].type && !store->failure; i++)
        sql_note(store, bind_value(query, i + 1, &values[i]));
}

Query *sql_query(Store *store, const char *sql, const SqlValue *values) {
    Query *query = NULL;
    if (!store->failure)
        sql_note(store, sqlite3_prepare_v2(store->connection, sql, -1, &query, NULL));
    bind_values(store, query, values);
    return query;
}

bool sql_next(Store *store, Query *query) {
    if (store->failure)
        return false;
    int code = sqlite3_step(query);
    if (code != SQLITE_ROW)
        sql_note(store, code);
    return code == SQLITE_ROW;
}

void sql_repeat(Store *store, Query *query, const SqlValue *values) {
    bind_values(store, query, values);
    sql_next(store, query);
    sqlite3_reset(query);
}

void sql_run(Store *store, const char *sql, const SqlValue *values) {
    g_autoptr(Query) query = sql_query(store, sql, values);
    sql_next(store, query);
}

void sql_script(Store *store, const char *statements) {
    if (!store->failure)
        sql_note(store, sqlite3_exec(store->connection, statements, NULL, NULL, NULL));
}

int sql_whole(Store *store, const char *sql, const SqlValue *values) {
    g_autoptr(Query) query = sql_query(store, sql, values);
    return sql_next(store, query) ? sqlite3_column_int(query, 0) : 0;
}

double sql_real(Store *store, const char *sql, const SqlValue *values) {
    g_autoptr(Query) query = sql_query(store, sql, values);
    return sql_next(store, query) ? cell_real(query, 0) : NAN;
}

char *sql_text(Store *store, const char *sql, const SqlValue *values) {
    g_autoptr(Query) query = sql_query(store, sql, values);
    return sql_next(store, query) ? g_strdup(cell_text(query, 0)) : NULL;
}

const char *cell_text(Query *query, int column) {
    return (const char *)sqlite3_column_text(query, column);
}

const char *cell_kept(Query *query, int column, Arena *owner) {
    return arena_copy(owner, cell_text(query, column));
}

int cell_count(Query *query, int column) {
    bool absent = sqlite3_column_type(query, column) == SQLITE_NULL;
    return absent ? NO_VALUE : sqlite3_column_int(query, column);
}

double cell_real(Query *query, int column) {
    bool absent = sqlite3_column_type(query, column) == SQLITE_NULL;
    return absent ? NAN : sqlite3_column_double(query, column);
}

void *sql_list(Store *store, const char *sql, const SqlValue *values, RowReader *read,
               size_t item_size, Arena *owner, int *count) {
    g_autoptr(Query) query = sql_query(store, sql, values);
    GArray *items = g_array_new(FALSE, TRUE, item_size);
    for (*count = 0; sql_next(store, query); ++*count)
        read(query, owner, g_array_set_size(items, *count + 1)->data + *count * item_size);
    return arena_keep(owner, g_array_free(items, FALSE), g_free);
}

void sql_begin(Store *store) {
    // Writing to a deleted file would succeed, and lose everything at the exit.
    int moved = 0;
    if (!store->failure)
        sqlite3_file_control(store->connection, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (moved)
        fail_with(store, "the database was moved or deleted while in use. Move it back, then try "
                         "again.");
    sql_script(store, "BEGIN IMMEDIATE");
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *text = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S.%fZ");
    g_strlcpy(store->now, text, sizeof store->now);
}

bool sql_commit(Store *store, GError **error) {
    sql_script(store, "COMMIT");
    if (store->failure && !sqlite3_get_autocommit(store->connection))
        sqlite3_exec(store->connection, "ROLLBACK", NULL, NULL, NULL);
    return sql_check(store, error);
}

sqlite3_file *sql_file(sqlite3 *connection) {
    sqlite3_file *file = NULL;
    sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    return file;
}
