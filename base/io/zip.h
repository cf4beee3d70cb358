// The files inside a ZIP archive that is in memory.
#pragma once

#include "base/error.h"

// One file, by its name in any letter case. NULL with no error set if there is no such file, or no
// archive. `name` is for messages.
GBytes *zip_member(const void *bytes, size_t size, const char *member, size_t limit,
                   const char *name, GError **error);
