#include "base/io/pictures/tiff_file.h"

#include <string.h>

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

G_GNUC_PRINTF(2, 0)
static void keep_first_cause(TiffFile *file, const char *format, va_list arguments) {
    if (file && !*file->cause)
        g_vsnprintf(file->cause, sizeof file->cause, format, arguments);
}

#if TIFFLIB_VERSION >= 20221213 // 4.5

// Warnings come without a file. They are mostly about tags that libtiff does not know.
G_GNUC_PRINTF(4, 0)
static int note(G_GNUC_UNUSED TIFF *tiff, void *file, G_GNUC_UNUSED const char *module,
                const char *format, va_list arguments) {
    keep_first_cause(file, format, arguments);
    return 1;
}

static TIFF *open_quietly(TiffFile *file) {
    const tmsize_t largest_allocation = 1 << 30;
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, note, file);
    TIFFOpenOptionsSetWarningHandlerExtR(options, note, NULL);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, largest_allocation);
    TIFF *tiff = TIFFClientOpenExt("TIFF", "rm", file, read_bytes, read_bytes, seek, keep_open,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

#else

// One handler serves the whole program here, so it may be given a handle that is not ours.
static _Thread_local void *latest_file;

G_GNUC_PRINTF(3, 0)
static void note(thandle_t handle, G_GNUC_UNUSED const char *module, const char *format,
                 va_list arguments) {
    if (handle == latest_file)
        keep_first_cause(handle, format, arguments);
}

static TIFF *open_quietly(TiffFile *file) {
    latest_file = file;
    TIFFSetErrorHandler(NULL);
    TIFFSetWarningHandler(NULL);
    TIFFSetErrorHandlerExt(note);
    return TIFFClientOpen("TIFF", "rm", file, read_bytes, read_bytes, seek, keep_open, size_of,
                          NULL, NULL);
}

#endif

TiffFile *tiff_file_open(const void *bytes, size_t size) {
    TiffFile *file = g_new(TiffFile, 1);
    *file = (TiffFile){.bytes = bytes, .size = size};
    file->tiff = open_quietly(file);
    return file;
}

void tiff_file_close(TiffFile *file) {
    g_clear_pointer(&file->tiff, TIFFClose);
    g_free(file);
}
