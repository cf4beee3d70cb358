#include "tests/support/bytes.h"

#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>

const char *scratch_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777);
    // Replacing a file safely would sync it, which is slow for a test of a thousand cuts.
    remove(path);
    g_assert_true(
        g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    return path;
}

// Adding zero turns -0 into 0.
void checksum_add_floats(GChecksum *sum, const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        guint32 bits = 0;
        memcpy(&bits, &(float){values[i] + 0.0f}, sizeof bits);
        bits = GUINT32_TO_LE(bits);
        g_checksum_update(sum, (const guchar *)&bits, sizeof bits);
    }
}
