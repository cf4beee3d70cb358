// A TIFF file in memory, opened with libtiff, which then prints nothing.
#pragma once

#include <glib.h>
#include <stdint.h>
#include <tiffio.h>

typedef struct {
    TIFF *tiff;      // NULL if it could not be opened
    char cause[256]; // libtiff's first error, or ""
    const uint8_t *bytes;
    uint64_t size, position;
} TiffFile;

// Never NULL. The bytes must outlive it.
TiffFile *tiff_file_open(const void *bytes, size_t size);
void tiff_file_close(TiffFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TiffFile, tiff_file_close)
