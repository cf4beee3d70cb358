#include "harness/study/temporary_folder.h"

#include "base/platform/file.h"

static void remove_folder(void *folder) {
    file_remove_tree(folder);
    g_free(folder);
}

const char *temporary_folder(Arena *arena, GError **error) {
    char *folder = g_dir_make_tmp("sightline-XXXXXX", NULL);
    if (!folder)
        fail_system(error, "cannot make a folder in %s. Make room there, or set TMPDIR.",
                    g_get_tmp_dir());
    return arena_keep(arena, folder, remove_folder);
}
