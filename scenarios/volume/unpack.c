#include "scenarios/volume/unpack.h"

#include <bzlib.h>
#include <gio/gio.h>
#include <stdbool.h>

enum {
    PIECE = 1 << 16,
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
    guint8 piece[PIECE];
} Exchange;

static void stream_end(Stream *stream) {
    g_clear_object(&stream->inflater);
    if (stream->bzip2.state)
        BZ2_bzDecompressEnd(&stream->bzip2);
}

static UnpackProgress step_deflate(Stream *stream, Exchange *exchange) {
    if (!stream->inflater)
        stream->inflater =
            g_zlib_decompressor_new(*exchange->packed == 0x1f ? G_ZLIB_COMPRESSOR_FORMAT_GZIP
                                                              : G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    GConverterResult result = g_converter_convert(
        G_CONVERTER(stream->inflater), exchange->packed, MIN(exchange->size, G_MAXINT),
        exchange->piece, PIECE, G_CONVERTER_NO_FLAGS, &exchange->used, &exchange->made, NULL);
    return result == G_CONVERTER_ERROR      ? STREAM_FAILED
           : result == G_CONVERTER_FINISHED ? STREAM_ENDED
                                            : STREAM_GOES_ON;
}

static UnpackProgress step_bzip2(Stream *stream, Exchange *exchange) {
    bz_stream *bzip2 = &stream->bzip2;
    if (!bzip2->state && BZ2_bzDecompressInit(bzip2, 0, 0) != BZ_OK)
        return STREAM_FAILED;
    bzip2->next_in = (char *)exchange->packed;
    bzip2->avail_in = MIN(exchange->size, G_MAXINT);
    bzip2->next_out = (char *)exchange->piece;
    bzip2->avail_out = PIECE;
    int result = BZ2_bzDecompress(bzip2);
    exchange->used = (const guint8 *)bzip2->next_in - exchange->packed;
    exchange->made = PIECE - bzip2->avail_out;
    return result == BZ_OK           ? STREAM_GOES_ON
           : result == BZ_STREAM_END ? STREAM_ENDED
                                     : STREAM_FAILED;
}

Unpacked unpack(Packing packing, const guint8 *packed, size_t size, size_t wanted,
                GByteArray *bytes) {
    g_autofree Exchange *exchange = g_new(Exchange, 1);
    exchange->packed = packed;
    exchange->size = size;
    Stream stream = {0};
    UnpackProgress progress = STREAM_GOES_ON;
    size_t total = 0;
    bool whole = false;
    // Both kinds end with their checksum, so a stream that has not ended needs more input.
    while (!whole && progress != STREAM_FAILED && exchange->size > 0) {
        exchange->used = exchange->made = 0;
        progress = (packing == PACKING_BZIP2 ? step_bzip2 : step_deflate)(&stream, exchange);
        g_byte_array_append(bytes, exchange->piece, MIN(exchange->made, wanted - bytes->len));
        exchange->packed += exchange->used;
        exchange->size -= exchange->used;
        total += exchange->made;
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
