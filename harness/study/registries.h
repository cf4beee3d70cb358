// Every setting and string that this program knows, and where its bundled files are.
#pragma once

#include "trials/protocol/reader.h"

// Lives in the arena.
const Registries *registries_new(Arena *arena);
// The same for any tables, so that editions can be tested.
const Registries *registries_with_editions(Arena *arena, const Editions *tables);

char *bundled_studies_folder(void);
// Those of its protocols, and then of the folders in templates/.
char **bundled_study_names(void);
