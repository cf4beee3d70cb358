#include "scenarios/vtk/xml_binary.h"

#include "base/io/binary.h"

#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

enum {
    LZMA_MEMORY = 256 << 20,
    BEST_RATIO = 10000 // none of the three packs tighter
};

typedef struct {
    VtkBinary binary;
    guchar spare[3]; // decoded, and not yet taken
    size_t spare_count, spare_taken;
} ByteSource;

// A header and its data may each end with padding, so four characters are decoded at a time.
static bool decode_group(ByteSource *source) {
    char group[4];
    for (int count = 0; count < 4; source->binary.at++) {
        if (source->binary.at == source->binary.end || *source->binary.at == '<')
            return false;
        if (!g_ascii_isspace(*source->binary.at))
            group[count++] = *source->binary.at;
    }
    source->spare_count = g_base64_decode_step(group, 4, source->spare, &(int){0}, &(guint){0});
    source->spare_taken = 0;
    return source->spare_count > 0;
}

static size_t bytes_left(const ByteSource *source) {
    return (size_t)(source->binary.end - source->binary.at) + source->spare_count -
           source->spare_taken;
}

static bool take_bytes(ByteSource *source, guchar *to, size_t size) {
    if (size > bytes_left(source))
        return false;
    if (!source->binary.base64) {
        memcpy(to, source->binary.at, size);
        source->binary.at += size;
        return true;
    }
    for (size_t i = 0; i < size; i++) {
        if (source->spare_taken == source->spare_count && !decode_group(source))
            return false;
        to[i] = source->spare[source->spare_taken++];
    }
    return true;
}

static bool take_size(ByteSource *source, uint64_t *size) {
    guchar bytes[8] = {0};
    bool taken = take_bytes(source, bytes, source->binary.header_width);
    *size = binary_bits(bytes, source->binary.header_width, source->binary.big_endian);
    return taken;
}

static bool unpack_block(VtkCompressor compressor, const guchar *from, size_t packed, guchar *to,
                         size_t size) {
    if (compressor == VTK_LZ4)
        return LZ4_decompress_safe((const char *)from, (char *)to, (int)packed, (int)size) ==
               (int)size;
    if (compressor == VTK_ZLIB) {
        uLongf made = size;
        return uncompress(to, &made, from, packed) == Z_OK && made == size;
    }
    size_t made = 0;
    return lzma_stream_buffer_decode(&(uint64_t){LZMA_MEMORY}, 0, NULL, from, &(size_t){0}, packed,
                                     to, &made, size) == LZMA_OK &&
           made == size;
}

// The header has the number of blocks, their size, the last one's if it is shorter, and the packed
// size of each.
static bool take_blocks(ByteSource *source, guchar *to, size_t size) {
    uint64_t count = 0, usual = 0, last = 0;
    if (!take_size(source, &count) || !take_size(source, &usual) || !take_size(source, &last) ||
        count > bytes_left(source) / 4)
        return false;
    g_autofree uint64_t *sizes = g_new0(uint64_t, count + 1);
    for (uint64_t i = 0; i < count; i++)
        if (!take_size(source, &sizes[i]))
            return false;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t block = i + 1 == count && last ? last : usual;
        if (block > size || sizes[i] > bytes_left(source))
            return false;
        g_autofree guchar *packed = g_malloc(sizes[i] + 1);
        if (!take_bytes(source, packed, sizes[i]) ||
            !unpack_block(source->binary.compressor, packed, sizes[i], to, block))
            return false;
        to += block;
        size -= block;
    }
    return size == 0;
}

GBytes *vtk_binary_read(VtkBinary binary, size_t size, GError **error) {
    ByteSource source = {binary};
    bool plain = binary.compressor == VTK_PLAIN;
    g_autofree guchar *bytes =
        size / (plain ? 1 : BEST_RATIO) <= bytes_left(&source) ? g_malloc(size + 1) : NULL;
    uint64_t stated = 0;
    if (bytes && (size == 0 || (plain ? take_size(&source, &stated) && stated >= size &&
                                            take_bytes(&source, bytes, size)
                                      : take_blocks(&source, bytes, size))))
        return g_bytes_new_take(g_steal_pointer(&bytes), size);
    fail_input(error, binary.where,
               "an array is truncated or damaged, or has another size than the file states. Copy "
               "or write the file again.");
    return NULL;
}
