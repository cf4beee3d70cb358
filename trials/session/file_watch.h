// Makes sure that the files which a run shows are still those whose hashes it stores.
#pragma once

#include "base/error.h"
#include "db/records.h"

typedef struct FileWatch FileWatch;

// Call it before the files are hashed. The paths are absolute, and must outlive the arena.
FileWatch *file_watch_new(Arena *arena, const GPtrArray *pictures, const GPtrArray *scene_files,
                          const char *folder);
// For a folder whose files are all used. One more with the ending of any of them counts as a
// change.
void file_watch_add_folder(FileWatch *watch, const char *path);
// Whether the scenes have too many files to look at all of them between two trials.
bool file_watch_is_partial(const FileWatch *watch);
// Names a file that is gone or differs from the record. Only one with another size or time is read.
// A partial watch looks at the pages' pictures and at `needed`. `watch` and `needed` may be NULL.
bool file_watch_check(FileWatch *watch, const StudyRecord *study, char **needed, GError **error);
