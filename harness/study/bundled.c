#include "harness/study/bundled.h"

#include "harness/study/registries.h"

#include <string.h>

const char *own_study_path(Arena *arena, const char *name) {
    if (g_file_test(name, G_FILE_TEST_EXISTS) && !g_file_test(name, G_FILE_TEST_IS_DIR))
        return name;
    const char *inside = arena_take(arena, g_build_filename(name, "study.yaml", NULL));
    return g_file_test(inside, G_FILE_TEST_EXISTS) ? inside : NULL;
}

const char *bundled_study_path(Arena *arena, const char *name) {
    if (strpbrk(name, "./"))
        return NULL;
    const char *folder = arena_take(arena, bundled_studies_folder()), *at = strchr(name, '@');
    const char *path =
        at ? arena_format(arena, "%s/earlier/%s/%.*s.yaml", folder, at + 1, (int)(at - name), name)
           : arena_format(arena, "%s/%s.yaml", folder, name);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? path : NULL;
}

bool bundled_has_version(Arena *arena, int version) {
    const char *folder = arena_take(arena, bundled_studies_folder());
    return g_file_test(arena_format(arena, "%s/earlier/%d", folder, version), G_FILE_TEST_IS_DIR);
}
