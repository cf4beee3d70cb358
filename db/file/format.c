#include "db/file/format.h"

#include <string.h>

static const char *migration_to(const EmbeddedFile *migrations, int version) {
    g_autofree char *path = g_strdup_printf("migrations/%d.sql", version);
    return embedded_text(migrations, path);
}

int format_latest(const EmbeddedFile *migrations) {
    int version = 0;
    while (migration_to(migrations, version + 1))
        version++;
    return version;
}

int format_version(Store *store) {
    return sql_whole(store, "PRAGMA user_version", NULL);
}

static void migrate_to(Store *store, const EmbeddedFile *migrations, int wanted) {
    if (format_version(store) >= wanted || store->failure)
        return;
    sql_begin(store);
    // Read again: another process may have been first.
    for (int version = format_version(store) + 1; version <= wanted; version++) {
        g_autofree char *stamp = g_strdup_printf(
            "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID, version);
        sql_script(store, migration_to(migrations, version));
        sql_script(store, stamp);
    }
    sql_commit(store, &store->failure);
}

void format_migrate(Store *store, const EmbeddedFile *migrations) {
    migrate_to(store, migrations, format_latest(migrations));
}

// An empty database in memory, as this version has it. Its failure goes to `store` at the end.
static Store model_open(const Store *store, const EmbeddedFile *migrations, int version) {
    Store model = {.name = store->name};
    sql_note(&model, sqlite3_open(":memory:", &model.connection));
    migrate_to(&model, migrations, version);
    return model;
}

static void model_close(Store *model, Store *store) {
    store_disconnect(model);
    sql_check(model, store->failure ? NULL : &store->failure);
}

char *format_added_tables(Store *store, const EmbeddedFile *migrations) {
    Store model = model_open(store, migrations, format_version(store));
    g_autoptr(Query) tables =
        sql_query(store,
                  "SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') "
                  "AND name NOT GLOB 'sqlite_*' ORDER BY name",
                  NULL);
    GString *names = g_string_new(NULL);
    while (sql_next(store, tables)) {
        const char *name = cell_text(tables, 0);
        if (!sql_whole(&model, "SELECT 1 FROM sqlite_schema WHERE name = ?", VALUES(TEXT(name))))
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
    }
    model_close(&model, store);
    return g_string_free(names, FALSE);
}

// People may add tables, views and indexes of their own, but ours must be as we made them.
static void check_tables(Store *store, const EmbeddedFile *migrations, int version) {
    static const char columns_sql[] = "SELECT group_concat(name) FROM pragma_table_info(?)";
    Store model = model_open(store, migrations, version);
    Query *tables = sql_query(&model, "SELECT name FROM sqlite_schema WHERE type = 'table'", NULL);
    while (sql_next(&model, tables)) {
        const char *table = cell_text(tables, 0);
        g_autofree char *expected = sql_text(&model, columns_sql, VALUES(TEXT(table)));
        g_autofree char *found = sql_text(store, columns_sql, VALUES(TEXT(table)));
        g_autofree char *detail = g_strdup_printf("the table %s is missing or altered", table);
        if (g_strcmp0(expected, found) != 0)
            sql_fail_damaged(store, detail);
    }
    sqlite3_finalize(tables);
    model_close(&model, store);
}

void format_check(Store *store, const EmbeddedFile *migrations) {
    int version = format_version(store), latest = format_latest(migrations);
    if (version > latest) {
        sql_refuse(store,
                   "a newer Sightline wrote this database (format version %d; this program reads "
                   "up to %d). Update Sightline.",
                   version, latest);
        return;
    }
    if (version < 1)
        sql_fail_damaged(store, "it has no format version");
    g_autofree char *verdict = sql_text(store, "PRAGMA quick_check(1)", NULL);
    if (verdict && strcmp(verdict, "ok") != 0) {
        const char *last_line = strrchr(verdict, '\n');
        sql_fail_damaged(store, last_line ? last_line + 1 : verdict);
    }
    if (!store->failure)
        check_tables(store, migrations, version);
}
