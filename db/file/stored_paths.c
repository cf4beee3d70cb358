#include "db/file/stored_paths.h"

#include "base/io/path.h"
#include "base/platform/file.h"
#include "base/platform/system.h"
#include "base/text.h"

#include <string.h>

// Starts a path within Sightline's own files, wherever those are installed.
#define BUNDLED "bundled:"

enum {
    MOST_FILES_SOUGHT = 50
};

static char *installed_folder(void) {
    g_autofree char *programs = system_program_folder();
    return g_canonicalize_filename("../share/sightline", programs);
}

char *stored_protocol_path(const Store *store, const char *path) {
    if (!path || !g_path_is_absolute(path))
        return g_strdup(path);
    g_autofree char *installed = installed_folder(), *within = path_relative(path, installed);
    if (!g_str_has_prefix(within, "../"))
        return g_strconcat(BUNDLED, within, NULL);
    // The store's path has no links, and ".." means the same to both only without them.
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    g_autofree char *resolved = file_resolve(folder), *base = g_path_get_dirname(store->path);
    g_autofree char *whole = g_build_filename(resolved ? resolved : folder, name, NULL);
    return path_relative(whole, base);
}

static char *absolute_path(const Store *store, const char *stored) {
    bool bundled = g_str_has_prefix(stored, BUNDLED);
    g_autofree char *base = bundled ? installed_folder() : g_path_get_dirname(store->path);
    return g_canonicalize_filename(stored + (bundled ? strlen(BUNDLED) : 0), base);
}

static int count_present(const char *protocol, const FileRecord *files, int file_count) {
    g_autofree char *folder = g_path_get_dirname(protocol);
    int count = 0;
    for (int i = 0; i < file_count; i += 1 + file_count / MOST_FILES_SOUGHT) {
        g_autofree char *path = g_canonicalize_filename(files[i].path, folder);
        count += g_file_test(path, G_FILE_TEST_EXISTS);
    }
    return count;
}

char *stored_protocol_find(const Store *store, const char *stored, const FileRecord *files,
                           int file_count) {
    stored = stored ? stored : "study.yaml";
    g_autofree char *name = g_path_get_basename(stored), *best = absolute_path(store, stored);
    g_autofree char *beside = absolute_path(store, name);
    g_autofree char *here = g_canonicalize_filename(name, NULL);
    const char *found = best, *const others[] = {beside, here};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (count_present(others[i], files, file_count) > count_present(found, files, file_count))
            found = others[i];
    return g_strdup(found);
}

static void rebase(sqlite3_context *context, G_GNUC_UNUSED int count, sqlite3_value **values) {
    const Store *const *stores = sqlite3_user_data(context);
    g_autofree char *path = absolute_path(stores[0], (const char *)sqlite3_value_text(values[0]));
    sqlite3_result_text(context, stored_protocol_path(stores[1], path), -1, g_free);
}

void stored_paths_rebase(Store *copy, const Store *source, const char *participant) {
    if (copy->failure)
        return;
    const Store *stores[] = {source, copy};
    sqlite3_create_function_v2(copy->connection, "rebase", 1, SQLITE_UTF8,
                               g_memdup2(stores, sizeof stores), rebase, NULL, NULL, g_free);
    sql_run(copy,
            "UPDATE trials SET protocol_path = rebase(protocol_path) "
            "WHERE participant = ? AND protocol_path NOT NULL",
            VALUES(TEXT(participant)));
}

// `endings` leads from how a file or folder of the study ends an absolute path to its relative one.
static const char *relative_path(GHashTable *endings, const char *path) {
    for (const char *slash = path; slash; slash = strchr(slash + 1, '/'))
        if (g_hash_table_contains(endings, slash + 1))
            return g_hash_table_lookup(endings, slash + 1);
    return strrchr(path, '/') + 1;
}

static void make_relative(sqlite3_context *context, G_GNUC_UNUSED int count,
                          sqlite3_value **values) {
    const char *text = (const char *)sqlite3_value_text(values[0]);
    if (!text || !strstr(text, "=/")) {
        sqlite3_result_value(context, values[0]);
        return;
    }
    static const char *const wordings[] = {"instructions", "truth", "marks", "trial.variables",
                                           NULL};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *name = g_strndup(*line, strcspn(*line, "="));
        const char *value = *line + strlen(name);
        if (!g_str_has_prefix(value, "=/") || text_index(name, wordings) >= 0 ||
            (!sqlite3_value_int(values[1]) && g_file_test(value + 1, G_FILE_TEST_EXISTS)))
            continue;
        char *changed =
            g_strconcat(name, "=", relative_path(sqlite3_user_data(context), value + 1), NULL);
        g_free(*line);
        *line = changed;
    }
    sqlite3_result_text(context, g_strjoinv("\n", lines), -1, g_free);
}

void relative_paths_declare(Store *store) {
    GHashTable *endings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(Query) files = sql_query(
        store,
        "SELECT path FROM files WHERE EXISTS (SELECT 1 FROM sessions WHERE display_gamma IS NULL)",
        NULL);
    while (sql_next(store, files)) {
        g_autofree char *path = g_strdup(cell_text(files, 0));
        const char *ending = path;
        while (g_str_has_prefix(ending, "../"))
            ending += strlen("../");
        for (char *end = path + strlen(path); end; end = strrchr(ending, '/')) {
            *end = '\0';
            g_hash_table_insert(endings, g_strdup(ending), g_strdup(path));
        }
    }
    // SQLite refuses to replace it while a query runs, and then it is there already.
    sqlite3_create_function_v2(store->connection, "relative_paths", 2, SQLITE_UTF8, endings,
                               make_relative, NULL, NULL, (GDestroyNotify)g_hash_table_unref);
}
