// Turns the bytes that a layout points at into samples.
#pragma once

#include "scenarios/volume/layout.h"

// `bytes` are those of the header's file, at `path`.
Volume *samples_read(const VolumeLayout *layout, GBytes *bytes, const char *path, GError **error);
