#include "trials/session/file_watch.h"

#include "base/io/path.h"

enum {
    MOST_ALWAYS_WATCHED = 200 // under a millisecond
};

struct FileWatch {
    Arena *arena;
    const char *folder;
    GPtrArray *always;  // paths
    GHashTable *stamps; // by path
};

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
                                    (GDestroyNotify)g_hash_table_unref)};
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
    for (; watch && needed && *needed; needed++)
        if (!check_file(watch, study, *needed, error))
            return false;
    return true;
}
