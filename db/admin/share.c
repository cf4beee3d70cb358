#include "db/admin/share.h"

#include "db/file/format.h"
#include "db/file/snapshot.h"
#include "db/file/stored_paths.h"

static void relocate(sqlite3_context *context, G_GNUC_UNUSED int count, sqlite3_value **values) {
    const ShareRequest *request = sqlite3_user_data(context);
    const char *text = (const char *)sqlite3_value_text(values[0]);
    sqlite3_result_text(context, request->relocate(text, request->data), -1, g_free);
}

static void drop_added_tables(Store *store) {
    g_autofree char *added = format_added_tables(store, sql_files);
    g_autofree char *statements =
        sql_text(store,
                 "SELECT group_concat(printf('DROP %s IF EXISTS \"%w\"', type, name), ';') "
                 "FROM sqlite_schema WHERE type = 'trigger' OR (type IN ('table', 'view') AND "
                 "instr(', ' || ? || ', ', ', ' || name || ', '))",
                 VALUES(TEXT(added)));
    sql_script(store, statements ? statements : "");
}

// A typed answer can also be read from its keystrokes.
static void drop_free_text(Store *store) {
    sql_script(store,
               "UPDATE answers SET answer = NULL, value = NULL WHERE (questionnaire, item) IN "
               "(SELECT questionnaire, item FROM questions WHERE type = 'text');"
               "DELETE FROM inputs WHERE (participant, attempt) IN (SELECT participant, attempt "
               "FROM trials JOIN tasks ON name = task WHERE response = 'text');"
               "UPDATE trials SET answer = NULL WHERE task IN "
               "(SELECT name FROM tasks WHERE response = 'text');"
               "UPDATE participants SET exclusion = 'reason withheld' WHERE exclusion NOT NULL");
}

bool share_copy(Store *store, const ShareRequest *request, const char *path, GError **error) {
    snapshot_detach(store);
    if (!sql_check(store, error))
        return false;
    drop_added_tables(store);
    if (!request->consent)
        sql_script(store, "DELETE FROM consents");
    if (!request->free_text)
        drop_free_text(store);
    relative_paths_declare(store);
    sqlite3_create_function(store->connection, "relocate", 1, SQLITE_UTF8, (void *)request,
                            relocate, NULL, NULL);
    sql_run(store,
            "UPDATE trials SET settings = relocate(relative_paths(settings, 1)), protocol_path = ?",
            VALUES(TEXT(request->protocol)));
    sql_run(store, "UPDATE study SET design = ?", VALUES(TEXT(request->design)));
    sql_script(store,
               "UPDATE protocols SET text = relocate(text);"
               "UPDATE corrections SET difference = relocate(difference);"
               "UPDATE OR REPLACE files SET path = relocate(path);"
               "UPDATE trial_values SET value = relocate(value) WHERE typeof(value) = 'text'");
    // The way to a bundled file leads through the folders of the machine that ran the study.
    sql_run(store,
            "UPDATE OR REPLACE files SET path = 'bundled/' || substr(path, instr(path, ?1) + "
            "length(?1)) WHERE path GLOB '../*' AND instr(path, ?1)",
            VALUES(TEXT("share/sightline/studies/")));
    sql_run(store, "VACUUM INTO ?", VALUES(TEXT(path)));
    return sql_check(store, error);
}
