#include "trials/session/file_watch.h"

#include "base/io/path.h"

#include <string.h>

enum {
    MOST_ALWAYS_WATCHED = 200 // under a millisecond
};

struct FileWatch {
    Arena *arena;
    const char *folder;
    GPtrArray *always;  // paths
    GHashTable *stamps; // by path
    GArray *folders;    // WatchedFolder
};

typedef struct {
    const char *path, *stamp;
    GHashTable *names, *endings; // of all that it had, and of the files among those that are used
} WatchedFolder;

static char *stamp_of(const char *path) {
    GString *stamp = g_string_new(NULL);
    path_stamp(path, stamp);
    return g_string_free(stamp, FALSE);
}

FileWatch *file_watch_new(Arena *arena, const GPtrArray *pictures, const GPtrArray *scene_files,
                          const char *folder) {
    FileWatch *watch = arena_array(arena, FileWatch, 1);
    *watch = (FileWatch){arena, folder, arena_pointers(arena),
                         arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                    (GDestroyNotify)g_hash_table_unref),
                         arena_list(arena, sizeof(WatchedFolder))};
    for (guint i = 0; i < pictures->len + scene_files->len; i++) {
        char *path = i < pictures->len ? pictures->pdata[i] : scene_files->pdata[i - pictures->len];
        if (g_hash_table_contains(watch->stamps, path))
            continue;
        g_hash_table_insert(watch->stamps, path, (char *)arena_take(arena, stamp_of(path)));
        if (i < pictures->len || watch->always->len < MOST_ALWAYS_WATCHED)
            g_ptr_array_add(watch->always, path);
    }
    return watch;
}

static char *ending_of(const char *name) {
    const char *dot = strrchr(name, '.');
    return g_ascii_strdown(dot ? dot : "", -1);
}

static GHashTable *new_set(Arena *arena) {
    return arena_keep(arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                      (GDestroyNotify)g_hash_table_unref);
}

void file_watch_add_folder(FileWatch *watch, const char *path) {
    WatchedFolder folder = {path, arena_take(watch->arena, stamp_of(path)), new_set(watch->arena),
                            new_set(watch->arena)};
    g_auto(GStrv) names = path_list_stems(path, "");
    for (char **name = names; *name; name++) {
        g_autofree char *file = g_build_filename(path, *name, NULL);
        g_hash_table_add(folder.names, g_strdup(*name));
        if (g_hash_table_contains(watch->stamps, file))
            g_hash_table_add(folder.endings, ending_of(*name));
    }
    g_array_append_val(watch->folders, folder);
}

static bool check_folder(const WatchedFolder *folder, GError **error) {
    g_autofree char *stamp = stamp_of(folder->path);
    g_auto(GStrv) names =
        g_str_equal(stamp, folder->stamp) ? NULL : path_list_stems(folder->path, "");
    for (char **name = names; name && *name; name++) {
        g_autofree char *ending = ending_of(*name);
        if (**name != '.' && !g_hash_table_contains(folder->names, *name) &&
            g_hash_table_contains(folder->endings, ending))
            return fail_input(error, IN_FILE(folder->path),
                              "%s has been added since the run began. Take it out again.", *name);
    }
    return true;
}

bool file_watch_is_partial(const FileWatch *watch) {
    return watch && watch->always->len < g_hash_table_size(watch->stamps);
}

static bool is_recorded(const StudyRecord *study, const char *name, const char *sha256) {
    for (int i = 0; i < study->file_count; i++)
        if (g_str_equal(study->files[i].path, name))
            return g_str_equal(study->files[i].sha256, sha256);
    return false;
}

static bool check_file(FileWatch *watch, const StudyRecord *study, const char *wanted,
                       GError **error) {
    gpointer path = NULL, known = NULL;
    g_autofree char *stamp = stamp_of(wanted);
    if (!g_hash_table_lookup_extended(watch->stamps, wanted, &path, &known) ||
        g_str_equal(stamp, known))
        return true;
    g_autofree char *sha256 = path_sha256(path, NULL);
    g_autofree char *name = path_relative(path, watch->folder);
    if (!sha256 || !is_recorded(study, name, sha256))
        return fail_input(error, IN_FILE(path),
                          "this file %s since the run began. Put it back as it was.",
                          sha256 ? "has changed" : "has gone, or become unreadable,");
    g_hash_table_insert(watch->stamps, path, (char *)arena_copy(watch->arena, stamp));
    return true;
}

bool file_watch_check(FileWatch *watch, const StudyRecord *study, char **needed, GError **error) {
    for (guint i = 0; watch && i < watch->always->len; i++)
        if (!check_file(watch, study, watch->always->pdata[i], error))
            return false;
    for (guint i = 0; watch && i < watch->folders->len; i++)
        if (!check_folder(&g_array_index(watch->folders, WatchedFolder, i), error))
            return false;
    for (; watch && needed && *needed; needed++)
        if (!check_file(watch, study, *needed, error))
            return false;
    return true;
}
