#include "harness/study/version.h"

#include "base/command.h"
#include "db/read/stored_study.h"
#include "harness/study/bundled.h"
#include "harness/study/study.h"
#include "trials/design/design.h"

static bool has_file(const StudyRecord *study, const FileRecord *file) {
    for (int i = 0; i < study->file_count; i++)
        if (g_str_equal(study->files[i].sha256, file->sha256))
            return true;
    return false;
}

// 0 for another design, 1 for the same design, and 2 if the wording is the same too.
static int likeness(const char *name, const StudyRecord *stored) {
    g_autoptr(Study) study = study_open(name, NULL);
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    const StudyRecord *record = study ? design_record(study->protocol, none, none, NULL) : NULL;
    // The hashes of scene files follow the other facts, and take a full check to find.
    if (!record || !g_str_has_prefix(stored->design, record->design))
        return 0;
    bool same = g_str_equal(stored->protocol, record->protocol);
    for (int i = 0; i < record->file_count; i++)
        same = same && has_file(stored, &record->files[i]);
    return same ? 2 : 1;
}

char *study_version_for(const char *name, const char *database) {
    g_autoptr(Arena) arena = arena_new();
    if (own_study_path(arena, name) || !bundled_study_path(arena, name))
        return g_strdup(name);
    database = database ? database : arena_format(arena, "%s.db", name);
    // Whatever is wrong with the file is reported by the command that goes on to use it.
    g_autoptr(Store) store = store_open(database, STORE_READ, NULL);
    g_autoptr(StudyRecord) stored = store ? results_study(store, NULL) : NULL;
    if (!stored)
        return g_strdup(name);
    const char *best = name;
    int most = likeness(name, stored);
    for (int version = 1; bundled_has_version(arena, version); version++) {
        const char *earlier = arena_format(arena, "%s@%d", name, version);
        int like = likeness(earlier, stored);
        if (like > most) {
            best = earlier;
            most = like;
        }
    }
    if (best != name)
        command_say("%s began with an earlier version of %s, and goes on with that: %s.", database,
                    name, best);
    return g_strdup(best);
}
