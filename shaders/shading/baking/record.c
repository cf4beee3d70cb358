#include "shaders/shading/baking/record.h"

#include "base/platform/file.h"

#include <errno.h>
#include <string.h>

G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

static const char MAGIC[12] = "SIGHTBAKE\r\n";

typedef struct {
    char magic[sizeof MAGIC];
    uint32_t version;
    uint64_t size; // of the payload, which follows
    BakeKey key, payload_sum;
    BakeKey header_sum; // of all above, so that a damaged key is not taken for a stale one
} RecordHeader;

void key_add(GChecksum *sum, const void *bytes, size_t size) {
    if (size)
        g_checksum_update(sum, bytes, (gssize)size);
}

BakeKey key_finish(GChecksum *sum) {
    BakeKey key;
    g_checksum_get_digest(sum, key.bytes, &(gsize){sizeof key.bytes});
    g_checksum_free(sum);
    return key;
}

static BakeKey sum_of(const void *bytes, size_t size) {
    GChecksum *sum = g_checksum_new(G_CHECKSUM_SHA256);
    key_add(sum, bytes, size);
    return key_finish(sum);
}

static bool same(BakeKey a, BakeKey b) {
    return memcmp(a.bytes, b.bytes, DIGEST_SIZE) == 0;
}

// A file that takes its name once it is whole.
typedef struct {
    char *path;
    FILE *file;
} TemporaryFile;

static TemporaryFile temporary_open(const char *path) {
    TemporaryFile temporary = {g_strconcat(path, ".XXXXXX", NULL)};
    temporary.file = file_create_unique(temporary.path);
    return temporary;
}

static bool temporary_close(TemporaryFile temporary, bool written, const char *path,
                            GError **error) {
    int cause = errno; // of whatever has failed so far
    // A network disk may report that it is full only when the file is closed.
    bool opened = temporary.file, closed = opened && fclose(temporary.file) == 0;
    if (written && (!closed || !file_replace(temporary.path, path))) {
        written = false;
        cause = errno;
    }
    if (opened && !written)
        file_remove(temporary.path);
    g_free(temporary.path);
    return written ||
           fail_system(error, "%s: cannot be written: %s. Check its folder and the disk.", path,
                       g_strerror(cause));
}

// It is not synced: the checksums show what a power cut has lost, and it can be baked again.
bool record_write(const char *path, const BakeKey *key, const void *payload, size_t size,
                  GError **error) {
    RecordHeader header = {
        .version = RECORD_VERSION, .size = size, .key = *key, .payload_sum = sum_of(payload, size)};
    memcpy(header.magic, MAGIC, sizeof MAGIC);
    header.header_sum = sum_of(&header, offsetof(RecordHeader, header_sum));
    TemporaryFile temporary = temporary_open(path);
    bool written = temporary.file && fwrite(&header, sizeof header, 1, temporary.file) == 1 &&
                   fwrite(payload, 1, size, temporary.file) == size;
    return temporary_close(temporary, written, path, error);
}

static bool append(FILE *to, const char *path) {
    FILE *from = fopen(path, "rb");
    if (!from)
        return false;
    char block[1 << 16];
    size_t size = 0;
    while ((size = fread(block, 1, sizeof block, from)) && fwrite(block, 1, size, to) == size)
        continue;
    bool whole = !size && !ferror(from);
    fclose(from);
    return whole;
}

bool record_join(const char *path, const char *const *parts, GError **error) {
    TemporaryFile temporary = temporary_open(path);
    bool written = temporary.file != NULL;
    for (; written && *parts; parts++)
        written = append(temporary.file, *parts);
    written = written && file_sync(temporary.file);
    return temporary_close(temporary, written, path, error);
}

static bool fail_damaged(GError **error, const char *name, const char *how) {
    return fail_input(error, IN_FILE(name), "the file is damaged: %s. Copy or bake it again.", how);
}

static bool read_header(FILE *file, const char *name, int64_t length, RecordHeader *header,
                        GError **error) {
    bool first = file_tell(file) == 0;
    *header = (RecordHeader){0};
    size_t size = fread(header, 1, sizeof *header, file);
    if (first && memcmp(header->magic, MAGIC, sizeof MAGIC) != 0)
        return fail_input(error, IN_FILE(name),
                          "this is not a file of baked light, or its start is damaged. Make one "
                          "with `sightline bake --out`.");
    if (size < sizeof *header)
        return fail_damaged(error, name, "it ends too early");
    if (memcmp(header->magic, MAGIC, sizeof MAGIC) == 0 && header->version != RECORD_VERSION)
        return fail_input(error, IN_FILE(name),
                          "the file has version %u, and this program reads %d. Bake it again.",
                          header->version, RECORD_VERSION);
    if (!same(header->header_sum, sum_of(header, offsetof(RecordHeader, header_sum))))
        return fail_damaged(error, name, "a header's checksum is wrong");
    return header->size <= (uint64_t)(length - file_tell(file)) ||
           fail_damaged(error, name, "it ends too early");
}

static bool read_payload(FILE *file, const char *name, const RecordHeader *header, GBytes **payload,
                         GError **error) {
    g_autofree void *bytes = g_try_malloc(header->size + 1);
    if (!bytes)
        return fail_system(error, "%s: there is not enough memory to read it.", name);
    if (fread(bytes, 1, header->size, file) != header->size ||
        !same(header->payload_sum, sum_of(bytes, header->size)))
        return fail_damaged(error, name, "its checksum is wrong");
    *payload = g_bytes_new_take(g_steal_pointer(&bytes), header->size);
    return true;
}

bool record_find_in(FILE *file, const char *name, const BakeKey *key, GBytes **payload,
                    GError **error) {
    int64_t length = file_seek(file, 0, SEEK_END) ? file_tell(file) : 0;
    for (int64_t place = 0; place < length;) {
        RecordHeader header;
        file_seek(file, place, SEEK_SET);
        if (!read_header(file, name, length, &header, error))
            return false;
        if (same(header.key, *key))
            return read_payload(file, name, &header, payload, error);
        place += (int64_t)(sizeof header + header.size);
    }
    return true;
}

bool record_find(const char *path, const BakeKey *key, GBytes **payload, GError **error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail_input(error, IN_FILE(path), "cannot be read: %s. Check the path.",
                          g_strerror(errno));
    bool sound = record_find_in(file, path, key, payload, error);
    fclose(file);
    return sound;
}
