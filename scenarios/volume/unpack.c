#include "scenarios/volume/unpack.h"

#include <bzlib.h>
#include <gio/gio.h>
#include <stdbool.h>

enum {
    CHUNK = 1 << 16,
    // Damage often makes a stream longer, and its checksum comes last, so a surplus is unpacked
    // too. But a few bytes can stand for gigabytes, and this is more than a block of bzip2 holds.
    LONGEST_SURPLUS = 64 << 20,
};

typedef enum {
    STREAM_GOES_ON,
    STREAM_ENDED,
    STREAM_FAILED
} UnpackProgress;

// The state of one stream, of either kind.
typedef struct {
    GZlibDecompressor *inflater;
    bz_stream bzip2;
} Stream;

// One call's input and output.
typedef struct {
    const guint8 *packed;
    gsize size, used, made;
    guint8 chunk[CHUNK];
} CodecBuffers;

static void stream_end(Stream *stream) {
    g_clear_object(&stream->inflater);
    if (stream->bzip2.state)
        BZ2_bzDecompressEnd(&stream->bzip2);
}

static UnpackProgress step_deflate(Stream *stream, CodecBuffers *buffers) {
    if (!stream->inflater)
        stream->inflater =
            g_zlib_decompressor_new(*buffers->packed == 0x1f ? G_ZLIB_COMPRESSOR_FORMAT_GZIP
                                                             : G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    GConverterResult result = g_converter_convert(
        G_CONVERTER(stream->inflater), buffers->packed, MIN(buffers->size, G_MAXINT),
        buffers->chunk, CHUNK, G_CONVERTER_NO_FLAGS, &buffers->used, &buffers->made, NULL);
    return result == G_CONVERTER_ERROR      ? STREAM_FAILED
           : result == G_CONVERTER_FINISHED ? STREAM_ENDED
                                            : STREAM_GOES_ON;
}

static UnpackProgress step_bzip2(Stream *stream, CodecBuffers *buffers) {
    bz_stream *bzip2 = &stream->bzip2;
    if (!bzip2->state && BZ2_bzDecompressInit(bzip2, 0, 0) != BZ_OK)
        return STREAM_FAILED;
    bzip2->next_in = (char *)buffers->packed;
    bzip2->avail_in = MIN(buffers->size, G_MAXINT);
    bzip2->next_out = (char *)buffers->chunk;
    bzip2->avail_out = CHUNK;
    int result = BZ2_bzDecompress(bzip2);
    buffers->used = (const guint8 *)bzip2->next_in - buffers->packed;
    buffers->made = CHUNK - bzip2->avail_out;
    return result == BZ_OK           ? STREAM_GOES_ON
           : result == BZ_STREAM_END ? STREAM_ENDED
                                     : STREAM_FAILED;
}

Unpacked unpack(Packing packing, const guint8 *packed, size_t size, size_t wanted,
                GByteArray *bytes) {
    g_autofree CodecBuffers *buffers = g_new(CodecBuffers, 1);
    buffers->packed = packed;
    buffers->size = size;
    Stream stream = {0};
    UnpackProgress progress = STREAM_GOES_ON;
    size_t total = 0;
    bool whole = false;
    // Both kinds end with their checksum, so a stream that has not ended needs more input.
    while (!whole && progress != STREAM_FAILED && buffers->size > 0) {
        buffers->used = buffers->made = 0;
        progress = (packing == PACKING_BZIP2 ? step_bzip2 : step_deflate)(&stream, buffers);
        g_byte_array_append(bytes, buffers->chunk, MIN(buffers->made, wanted - bytes->len));
        buffers->packed += buffers->used;
        buffers->size -= buffers->used;
        total += buffers->made;
        if (progress == STREAM_ENDED)
            stream_end(&stream);
        whole = progress == STREAM_ENDED
                    ? total >= wanted
                    : progress == STREAM_GOES_ON && total > wanted + LONGEST_SURPLUS;
    }
    stream_end(&stream);
    if (whole)
        return UNPACKED_WHOLE;
    return progress == STREAM_FAILED || total >= wanted ? UNPACKED_DAMAGED : UNPACKED_SHORT;
}
