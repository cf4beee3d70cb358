#include "base/io/gzip.h"

#include "base/io/binary.h"
#include "base/io/path.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    CHUNK_SIZE = 1 << 16,
    BEST_RATIO = 1032 // that deflate can reach
};

struct GzipReader {
    GBytes *packed;
    const uint8_t *end;
    const char *name;
    z_stream stream;
    bool ended;
};

bool gzip_is_packed(const void *bytes, size_t size) {
    return size >= 3 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0;
}

static bool is_packed(GBytes *bytes) {
    return gzip_is_packed(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

char *gzip_extension(const char *path) {
    g_autofree char *name = g_ascii_strdown(strrchr(path, '/') ? strrchr(path, '/') : path, -1);
    if (g_str_has_suffix(name, ".gz"))
        *strrchr(name, '.') = '\0';
    return g_strdup(strrchr(name, '.') ? strrchr(name, '.') : "");
}

GzipReader *gzip_open(GBytes *packed, const char *name) {
    GzipReader *reader = g_new(GzipReader, 1);
    const uint8_t *start = g_bytes_get_data(packed, NULL);
    *reader = (GzipReader){g_bytes_ref(packed), start + g_bytes_get_size(packed), name, {start}};
    inflateInit2(&reader->stream, 16 + MAX_WBITS);
    return reader;
}

void gzip_close(GzipReader *reader) {
    inflateEnd(&reader->stream);
    g_bytes_unref(reader->packed);
    g_free(reader);
}

bool gzip_read(GzipReader *reader, void *buffer, size_t *size, GError **error) {
    z_stream *stream = &reader->stream;
    stream->next_out = buffer;
    stream->avail_out = (uInt)MIN(*size, G_MAXINT);
    while (!reader->ended && stream->avail_out > 0) {
        stream->avail_in = (uInt)MIN(reader->end - stream->next_in, G_MAXINT);
        int result = inflate(stream, Z_NO_FLUSH);
        if (result == Z_STREAM_END) {
            // Padding may follow the last member.
            reader->ended = stream->next_in == reader->end || *stream->next_in != 0x1f;
            inflateReset(stream);
        } else if (result != Z_OK) {
            return fail_input(error, IN_FILE(reader->name),
                              "the gzipped data are %s. Copy or pack the file again.",
                              result == Z_BUF_ERROR ? "truncated" : "damaged");
        }
    }
    *size = (size_t)(stream->next_out - (uint8_t *)buffer);
    return true;
}

// The last member's own size, modulo 4 GiB, which the whole is no smaller than. 0 if the last bytes
// cannot be that, as in most files that were cut short.
static size_t stated_size(GBytes *packed) {
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(packed, &size);
    size_t stated = size > 4 ? binary_bits(bytes + size - 4, 4, false) : 0;
    return stated / BEST_RATIO <= size ? stated : 0;
}

static GBytes *refuse_size(const char *name, size_t limit, const char *doubt, GError **error) {
    g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
    fail_input(error, IN_FILE(name),
               "the contents are larger than the limit of %s%s. Export a part, or simplify them.",
               most, doubt);
    return NULL;
}

GBytes *gzip_unpack(GBytes *bytes, const char *name, size_t limit, GError **error) {
    if (!is_packed(bytes))
        return g_bytes_get_size(bytes) <= limit ? g_bytes_ref(bytes)
                                                : refuse_size(name, limit, "", error);
    if (stated_size(bytes) > limit)
        return refuse_size(name, limit, ", or the gzipped data are truncated", error);
    g_autoptr(GzipReader) reader = gzip_open(bytes, name);
    g_autoptr(GString) whole = g_string_new(NULL);
    while (!reader->ended) {
        size_t start = whole->len, size = CHUNK_SIZE;
        g_string_set_size(whole, start + size);
        if (!gzip_read(reader, whole->str + start, &size, error))
            return NULL;
        if (g_string_truncate(whole, start + size)->len > limit)
            return refuse_size(name, limit, "", error);
    }
    return g_string_free_to_bytes(g_steal_pointer(&whole));
}

GBytes *gzip_contents(const char *path, const char *what, size_t limit, GError **error) {
    g_autoptr(GBytes) bytes = path_contents(path, what, error);
    return bytes ? gzip_unpack(bytes, path, limit, error) : NULL;
}

GBytes *gzip_head(const char *path, size_t size) {
    g_autoptr(GBytes) bytes = path_contents(path, "the file", NULL);
    if (!bytes || !is_packed(bytes))
        return bytes ? g_bytes_new_from_bytes(bytes, 0, MIN(size, g_bytes_get_size(bytes)))
                     : g_bytes_new(NULL, 0);
    g_autoptr(GzipReader) reader = gzip_open(bytes, path);
    void *head = g_malloc(size);
    bool read = gzip_read(reader, head, &size, NULL);
    return g_bytes_new_take(head, read ? size : 0);
}
