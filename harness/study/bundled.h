// The bundled studies, and their earlier versions.
//
// studies/earlier/N/ is a copy of studies/ as it was released before the Nth rewrite, with its
// trial lists and questionnaires. NAME@N names a study there.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

// Whether a STUDY of the command line is a file or a folder with a study.yaml, and then its path.
// Such a one takes precedence over a bundled study. Otherwise NULL.
const char *own_study_path(Arena *arena, const char *name);
// The protocol of NAME or NAME@N, or NULL.
const char *bundled_study_path(Arena *arena, const char *name);
bool bundled_has_version(Arena *arena, int version);
