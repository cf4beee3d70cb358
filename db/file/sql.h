// Inside db/ only: the connection, and statements on it. The first failure sticks to the store and
// turns later statements into nothing, so a transaction is written straight through and checked
// once, by sql_commit or sql_check.
#pragma once

#include "base/arena.h"
#include "db/file/lock_file.h"
#include "db/records.h"

#include <sqlite3.h>

enum {
    LOG_HEADER_SIZE = 32 // a log of no more bytes holds nothing
};

typedef struct Store {
    sqlite3 *connection;
    const char *name; // as the user gave it, for messages
    char *path;       // absolute, without links
    GError *failure;
    sqlite3 *pin;        // a reader's hold on the file; see snapshot.c
    LockFile *lock_file; // a writer's
    bool may_checkpoint; // no reader depends on the main file staying as it is
    char now[32];        // when its transaction began, in UTC
    bool simulated;      // so not worth a checkpoint after every commit
} Store;

// A store with no connection yet. Fails if the file's folder is absent.
Store *store_new(const char *path, GError **error);
void store_disconnect(Store *store);
void store_free(Store *store);

// The size of the file with this suffix, or -1 if there is none.
gint64 store_file_size(const Store *store, const char *suffix);

typedef struct {
    int type; // SQLite's, or 0 to end a list
    const char *text;
    gint64 whole;
    double real;
    GBytes *bytes;
} SqlValue;

#define TEXT(value) ((SqlValue){SQLITE_TEXT, .text = (value)})
#define WHOLE(value) ((SqlValue){SQLITE_INTEGER, .whole = (value)})
#define COUNT(value)                                                                               \
    ((SqlValue){(value) == NO_VALUE ? SQLITE_NULL : SQLITE_INTEGER, .whole = (value)})
#define REAL(value) ((SqlValue){SQLITE_FLOAT, .real = (value)})
#define BYTES(value) ((SqlValue){(value) ? SQLITE_BLOB : SQLITE_NULL, .bytes = (value)})
#define VALUES(...) ((const SqlValue[]){__VA_ARGS__, {0}})

typedef sqlite3_stmt Query;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Query, sqlite3_finalize)

// Takes an SQLite result code, and keeps a failure with its remedy. False after any failure.
bool sql_note(Store *store, int code);
// Hands over the failure, if any, and clears it.
bool sql_check(Store *store, GError **error);
// Keeps an input error about the file, unless there is a failure already. Both give false.
#define sql_refuse(store, ...)                                                                     \
    fail_input((store)->failure ? NULL : &(store)->failure, IN_FILE((store)->name), __VA_ARGS__)
bool sql_fail_damaged(Store *store, const char *detail);

// `values` may be NULL in all of these.
Query *sql_query(Store *store, const char *sql, const SqlValue *values);
bool sql_next(Store *store, Query *query);
// Runs a prepared statement once more, with new values.
void sql_repeat(Store *store, Query *query, const SqlValue *values);
void sql_run(Store *store, const char *sql, const SqlValue *values);
void sql_script(Store *store, const char *statements);
// The first cell; 0, NaN and NULL if there is none.
int sql_whole(Store *store, const char *sql, const SqlValue *values);
double sql_real(Store *store, const char *sql, const SqlValue *values);
char *sql_text(Store *store, const char *sql, const SqlValue *values);

// Cells of the current row. NULL gives NULL, NO_VALUE and NaN.
const char *cell_text(Query *query, int column);
const char *cell_kept(Query *query, int column, Arena *owner);
int cell_count(Query *query, int column);
double cell_real(Query *query, int column);

// Reads every row into an array of items, which `owner` frees.
typedef void RowReader(Query *row, Arena *owner, void *item);
void *sql_list(Store *store, const char *sql, const SqlValue *values, RowReader *read,
               size_t item_size, Arena *owner, int *count);

void sql_begin(Store *store);
// Commits, or after a failure rolls back and hands it over.
bool sql_commit(Store *store, GError **error);

// The main file, for locking and reading it through SQLite. Closing a descriptor of our own would
// drop every lock that this process holds on it.
sqlite3_file *sql_file(sqlite3 *connection);
