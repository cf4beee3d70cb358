// Compressed samples.
#pragma once

#include <glib.h>

typedef enum {
    PACKING_DEFLATE, // with gzip's wrapper or zlib's
    PACKING_BZIP2,
} Packing;

typedef enum {
    UNPACKED_WHOLE,
    UNPACKED_SHORT, // the data end early
    UNPACKED_DAMAGED,
} Unpacked;

// Fills an empty array with the first `wanted` bytes, and tests their checksums. Several streams
// may be joined end to end. The array grows only as bytes come, whatever a header has promised.
Unpacked unpack(Packing packing, const guint8 *packed, size_t size, size_t wanted,
                GByteArray *bytes);
