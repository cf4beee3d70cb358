// Files that appear in a folder together or not at all. They are written to a hidden folder first.
#pragma once

#include "base/error.h"

#include <stdio.h>

typedef struct Staging Staging;

Staging *staging_begin(const char *folder, GError **error);
// Drops whatever has not been published.
void staging_end(Staging *staging);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Staging, staging_end)

// A stream that the staging closes. `name` is relative to the folder. A failure to make or write
// the file is reported by staging_publish.
FILE *staging_create(Staging *staging, const char *name);
// The same for a library that opens the file itself: gives its path.
const char *staging_reserve(Staging *staging, const char *name);
// Records errno as the reason why nothing can be published.
void staging_fail(Staging *staging);
bool staging_has_failed(Staging *staging);

// A file that is in the way is replaced if `replaceable` holds its name or it has the same bytes;
// otherwise it is renamed. The first file that was created goes first and comes back last.
bool staging_publish(Staging *staging, GHashTable *replaceable, GError **error);
