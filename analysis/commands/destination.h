// The file that --out names.
#pragma once

#include "base/error.h"

// Refuses an --out that would replace anything but an ordinary file.
bool check_output_path(const char *path, const char *example, GError **error);
