// Every setting and string that this program knows, and where its bundled files are.
#pragma once

#include "trials/protocol/reader.h"

// Lives in the arena.
const Registries *registries_new(Arena *arena);

char *bundled_studies_folder(void);
