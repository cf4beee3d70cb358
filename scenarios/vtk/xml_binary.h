// The bytes of an array in a VTK XML file: a header of sizes and then data, raw or in base 64, and
// perhaps compressed in blocks.
#pragma once

#include "base/error.h"

typedef enum {
    VTK_PLAIN,
    VTK_ZLIB,
    VTK_LZ4,
    VTK_LZMA
} VtkCompressor;

typedef struct {
    const char *at, *end;
    bool base64, big_endian;
    int header_width; // bytes of each size
    VtkCompressor compressor;
    Location where;
} VtkBinary;

// Exactly `size` bytes.
GBytes *vtk_binary_read(VtkBinary binary, size_t size, GError **error);
