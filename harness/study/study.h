// A STUDY of the command line: a protocol file, a folder with a study.yaml, or a bundled name.
#pragma once

#include "db/records.h"
#include "harness/study/own_shaders.h"
#include "trials/protocol/reader.h"
#include "trials/session/file_watch.h"

typedef struct {
    Arena *arena;
    const Registries *registries;
    Protocol *protocol;
    bool bundled;
    StudyRecord *record;   // once checked
    OwnShaderUses shaders; // likewise
    FileWatch *watch;      // likewise
} Study;

Study *study_open(const char *name, GError **error);
// Opens it, refuses whatever would go wrong with a participant seated, and prints its warnings.
Study *study_open_checked(const char *name, GError **error);
// The same without the warnings.
Study *study_open_quietly(const char *name, GError **error);
// The protocol file of a STUDY that is not bundled, or NULL.
const char *own_study_path(Arena *arena, const char *name);
void study_close(Study *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_close)

// The STUDY to open for this database: NAME@N if that is what it began with, and otherwise `name`.
// `database` need not exist; NULL stands for NAME.db in the working folder. Free the result.
char *study_version_for(const char *name, const char *database);
