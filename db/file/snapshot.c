// Reading without a trace. An ordinary read-only connection to a database in WAL mode makes two
// side files, cannot remove them, and fails on read-only media. So a reader first takes SQLite's
// shared lock, the pin, which keeps any log from being removed, and then looks for a log:
//
//   none            The main file is everything, and is read as immutable. A run that starts now
//                   appends to a new log, and leaves the main file alone while the pin is held
//                   (after_commit in writer.c).
//   with an index   A run is going on or was killed. SQLite's own protocol applies.
//   without one     Someone copied the two files. The index is built in memory.
#include "db/file/snapshot.h"

#include "db/file/format.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    HEADER_SIZE = 100,
    APPLICATION_ID_OFFSET = 68,
};

static int open_read_only(const char *path, const char *parameters, sqlite3 **connection) {
    g_autofree char *escaped = g_uri_escape_string(path, "/", FALSE);
    g_autofree char *uri = g_strdup_printf("file:%s?%s", escaped, parameters);
    return sqlite3_open_v2(uri, connection,
                           SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL);
}

static bool read_header(sqlite3 *connection, guint8 header[HEADER_SIZE]) {
    static const char magic[] = "SQLite format 3";
    sqlite3_file *file = sql_file(connection);
    file->pMethods->xRead(file, header, HEADER_SIZE, 0); // a short read fills with zeros
    return memcmp(header, magic, sizeof magic) == 0;
}

bool snapshot_has_header(const char *path) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    sqlite3 *connection = NULL;
    guint8 header[HEADER_SIZE] = {0};
    bool found = open_read_only(absolute, "immutable=1", &connection) == SQLITE_OK &&
                 read_header(connection, header);
    sqlite3_close(connection);
    return found;
}

static int take_pin(sqlite3 *pin) {
    sqlite3_file *file = sql_file(pin);
    int code = SQLITE_OK;
    for (int waited_ms = 0; waited_ms < PATIENCE_MS; waited_ms += 5) {
        code = file->pMethods->xLock(file, SQLITE_LOCK_SHARED);
        if (code != SQLITE_BUSY)
            break;
        g_usleep(5000);
    }
    return code;
}

static bool check_header(Store *store) {
    guint8 header[HEADER_SIZE] = {0};
    guint32 application = 0;
    bool sqlite = read_header(store->pin, header);
    memcpy(&application, header + APPLICATION_ID_OFFSET, sizeof application);
    if (sqlite && GUINT32_FROM_BE(application) == APPLICATION_ID)
        return true;
    return sql_refuse(store,
                      "this is not a Sightline database%s. Name the file that `sightline run` or "
                      "`sightline pilot` wrote.",
                      sqlite ? ", but another program's" : "");
}

// A kill can leave a log with only its header, and a power cut one with only noise. SQLite ignores
// those, except that with a read-only index it retries for seconds and then gives up.
static bool has_log(const Store *store) {
    static const guint8 magic[] = {0x37, 0x7f, 0x06};
    g_autofree char *path = g_strconcat(store->path, "-wal", NULL);
    FILE *log = fopen(path, "rbe");
    if (!log)
        return errno != ENOENT; // SQLite will say what is wrong
    guint8 start[LOG_HEADER_SIZE + 1];
    bool used = fread(start, sizeof start, 1, log) == 1 && memcmp(start, magic, sizeof magic) == 0;
    fclose(log);
    return used;
}

// One transaction for the store's life, so that all tables show the same moment.
static int begin_reading(Store *store, const char *parameters, const char *preparation) {
    sqlite3_close(g_steal_pointer(&store->connection));
    int code = open_read_only(store->path, parameters, &store->connection);
    if (code != SQLITE_OK)
        return code;
    sqlite3_busy_timeout(store->connection, PATIENCE_MS);
    sqlite3_db_config(store->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    g_autofree char *sql =
        g_strconcat(preparation,
                    "PRAGMA trusted_schema = OFF; BEGIN; SELECT count(*) FROM sqlite_schema", NULL);
    return sqlite3_exec(store->connection, sql, NULL, NULL, NULL);
}

static void open_connection(Store *store) {
    if (!has_log(store)) {
        sql_note(store, begin_reading(store, "immutable=1", ""));
        int page_size = sql_whole(store, "PRAGMA page_size", NULL);
        if (page_size > 0 && store_file_size(store, "") % page_size != 0)
            sql_fail_damaged(store, "its end is cut off");
    } else if (store_file_size(store, "-shm") < 0) {
        sql_note(store, begin_reading(store, "vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE;"));
    } else {
        // A live run's index may need repair by whoever comes next; it is the run's to remove.
        int code = begin_reading(store, "readonly_shm=1", "");
        sql_note(store, code == SQLITE_READONLY ? begin_reading(store, "mode=ro", "") : code);
    }
}

void snapshot_open(Store *store) {
    if (!g_file_test(store->path, G_FILE_TEST_IS_REGULAR)) {
        bool exists = g_file_test(store->path, G_FILE_TEST_EXISTS);
        sql_refuse(store, "%s. Name a study's database file.",
                   exists ? "this is not a file" : "there is no such file");
        return;
    }
    if (sql_note(store, open_read_only(store->path, "immutable=1", &store->pin)) &&
        sql_note(store, take_pin(store->pin)) && check_header(store))
        open_connection(store);
}

void snapshot_detach(Store *store) {
    sqlite3 *source = g_steal_pointer(&store->connection);
    if (sql_note(store, sqlite3_open("", &store->connection))) {
        sqlite3_backup *backup = sqlite3_backup_init(store->connection, "main", source, "main");
        sql_note(store, backup ? sqlite3_backup_step(backup, -1) : SQLITE_ERROR);
        sqlite3_backup_finish(backup);
    }
    sqlite3_close(source);
}
