#include "base/io/pictures/tiff_file.h"

#include <string.h>

enum {
    LARGEST_ALLOCATION = 1 << 30
};

static tmsize_t read_bytes(thandle_t handle, void *buffer, tmsize_t wanted) {
    TiffFile *file = handle;
    uint64_t start = MIN(file->position, file->size);
    size_t size = MIN((uint64_t)wanted, file->size - start);
    if (size > 0)
        memcpy(buffer, file->bytes + start, size);
    file->position += size;
    return (tmsize_t)size;
}

static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    TiffFile *file = handle;
    file->position =
        offset + (origin == SEEK_CUR ? file->position : 0) + (origin == SEEK_END ? file->size : 0);
    return file->position;
}

static toff_t size_of(thandle_t handle) {
    return ((TiffFile *)handle)->size;
}

static int keep_open(G_GNUC_UNUSED thandle_t handle) {
    return 0;
}

// Warnings come without a file. They are mostly about tags that libtiff does not know.
G_GNUC_PRINTF(4, 0)
static int note(G_GNUC_UNUSED TIFF *tiff, void *data, G_GNUC_UNUSED const char *module,
                const char *format, va_list arguments) {
    TiffFile *file = data;
    if (file && !*file->cause)
        g_vsnprintf(file->cause, sizeof file->cause, format, arguments);
    return 1;
}

TiffFile *tiff_file_open(const void *bytes, size_t size) {
    TiffFile *file = g_new(TiffFile, 1);
    *file = (TiffFile){.bytes = bytes, .size = size};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, note, file);
    TIFFOpenOptionsSetWarningHandlerExtR(options, note, NULL);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, LARGEST_ALLOCATION);
    file->tiff = TIFFClientOpenExt("TIFF", "rm", file, read_bytes, read_bytes, seek, keep_open,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return file;
}

void tiff_file_close(TiffFile *file) {
    g_clear_pointer(&file->tiff, TIFFClose);
    g_free(file);
}
