// Writing a ZIP file.
#pragma once

#include "base/error.h"

// Packs the named files of a folder. The file appears whole or not at all.
bool zip_write(const char *path, const char *folder, const GPtrArray *names, GError **error);
