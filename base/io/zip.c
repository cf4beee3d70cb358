#include "base/io/zip.h"

#include <string.h>
#include <unzip.h>

enum {
    CHUNK_SIZE = 1 << 16,
    ANY_CASE = 2 // for unzLocateFile
};

typedef struct {
    const char *bytes;
    ZPOS64_T size, position;
} ZipMemory;

static void *open_memory(void *memory, G_GNUC_UNUSED const void *path, G_GNUC_UNUSED int mode) {
    return memory;
}

static uLong read_memory(G_GNUC_UNUSED void *context, void *stream, void *to, uLong size) {
    ZipMemory *memory = stream;
    size = MIN(size, memory->size - memory->position);
    memcpy(to, memory->bytes + memory->position, size);
    memory->position += size;
    return size;
}

static ZPOS64_T tell_memory(G_GNUC_UNUSED void *context, void *stream) {
    return ((ZipMemory *)stream)->position;
}

static long seek_memory(G_GNUC_UNUSED void *context, void *stream, ZPOS64_T offset, int origin) {
    ZipMemory *memory = stream;
    offset += origin == ZLIB_FILEFUNC_SEEK_CUR   ? memory->position
              : origin == ZLIB_FILEFUNC_SEEK_END ? memory->size
                                                 : 0;
    memory->position = MIN(offset, memory->size);
    return offset <= memory->size ? 0 : -1;
}

static int succeed(G_GNUC_UNUSED void *context, G_GNUC_UNUSED void *stream) {
    return 0;
}

static GBytes *read_current(unzFile archive, size_t limit, const char *name, GError **error) {
    unz_file_info64 facts = {0};
    unzGetCurrentFileInfo64(archive, &facts, NULL, 0, NULL, 0, NULL, 0);
    if (facts.uncompressed_size > limit) {
        fail_input(error, IN_FILE(name),
                   "a part of this file passes the limit of %zu MiB. Save it as CSV.", limit >> 20);
        return NULL;
    }
    g_autoptr(GString) whole = g_string_new(NULL);
    int count = unzOpenCurrentFile(archive) == UNZ_OK ? 1 : -1;
    while (count > 0 && whole->len <= limit) {
        size_t start = whole->len;
        g_string_set_size(whole, start + CHUNK_SIZE);
        count = unzReadCurrentFile(archive, whole->str + start, CHUNK_SIZE);
        g_string_truncate(whole, start + MAX(count, 0));
    }
    if (count == 0 && unzCloseCurrentFile(archive) == UNZ_OK)
        return g_string_free_to_bytes(g_steal_pointer(&whole));
    fail_input(error, IN_FILE(name), "the zipped data are damaged. Copy or save the file again.");
    return NULL;
}

GBytes *zip_member(const void *bytes, size_t size, const char *member, size_t limit,
                   const char *name, GError **error) {
    ZipMemory memory = {bytes, size};
    zlib_filefunc64_def functions = {open_memory, read_memory, NULL,    tell_memory,
                                     seek_memory, succeed,     succeed, &memory};
    unzFile archive = unzOpen2_64(name, &functions);
    if (!archive)
        return NULL;
    GBytes *contents = unzLocateFile(archive, member, ANY_CASE) == UNZ_OK
                           ? read_current(archive, limit, name, error)
                           : NULL;
    unzClose(archive);
    return contents;
}
