// A folder for files that are needed only for a while.
#pragma once

#include "base/arena.h"
#include "base/error.h"

// Its path. It goes, with all that it holds, when the arena does.
const char *temporary_folder(Arena *arena, GError **error);
