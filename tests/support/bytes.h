// Binary files and fingerprints.
#pragma once

#include <glib.h>

// As scratch_file, for any bytes.
const char *scratch_bytes(const char *name, const void *bytes, size_t size);

// Adds the numbers in a form that is the same on every machine.
void checksum_add_floats(GChecksum *sum, const float *values, size_t count);
