#include "trials/session/file_watch.h"

#include "base/io/path.h"

typedef struct {
    const char *path, *stamp;
} WatchedFile;

struct FileWatch {
    Arena *arena;
    const char *folder;
    GArray *files;
};

static char *stamp_of(const char *path) {
    GString *stamp = g_string_new(NULL);
    path_stamp(path, stamp);
    return g_string_free(stamp, FALSE);
}

FileWatch *file_watch_new(Arena *arena, const GPtrArray *paths, const char *folder) {
    FileWatch *watch = arena_array(arena, FileWatch, 1);
    *watch = (FileWatch){arena, folder, arena_list(arena, sizeof(WatchedFile))};
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < paths->len; i++)
        if (g_hash_table_add(seen, paths->pdata[i])) {
            WatchedFile file = {paths->pdata[i], arena_take(arena, stamp_of(paths->pdata[i]))};
            g_array_append_val(watch->files, file);
        }
    return watch;
}

static bool is_recorded(const StudyRecord *study, const char *name, const char *sha256) {
    for (int i = 0; i < study->file_count; i++)
        if (g_str_equal(study->files[i].path, name))
            return g_str_equal(study->files[i].sha256, sha256);
    return false;
}

bool file_watch_check(FileWatch *watch, const StudyRecord *study, GError **error) {
    for (guint i = 0; watch && i < watch->files->len; i++) {
        WatchedFile *file = &g_array_index(watch->files, WatchedFile, i);
        g_autofree char *stamp = stamp_of(file->path);
        if (g_str_equal(stamp, file->stamp))
            continue;
        g_autofree char *sha256 = path_sha256(file->path, NULL);
        g_autofree char *name = path_relative(file->path, watch->folder);
        if (!sha256 || !is_recorded(study, name, sha256))
            return fail_input(error, IN_FILE(file->path),
                              "this file %s since the run began. Put it back as it was.",
                              sha256 ? "has changed" : "has gone, or become unreadable,");
        file->stamp = arena_copy(watch->arena, stamp);
    }
    return true;
}
