#include "analysis/export/archive.h"

#include <glib.h>
#include <string.h>

enum {
    LOCAL_HEADER = 0x04034b50,
    DIRECTORY_HEADER = 0x02014b50,
    DIRECTORY_END = 0x06054b50,
    FORMAT_VERSION = 20,
    FIXED_BYTES = 14, // of an entry's header: those before its checksum
    NAME_OFFSET = 30,
    FIRST_DATE = 0x21, // 1 January 1980
};

struct Archive {
    FILE *stream;
    GString *directory;
    int entry_count;
    guint32 remainders[256];
    // The entry being written.
    char *name;
    off_t start;
    guint32 checksum, size;
};

static void put(GString *bytes, guint64 value, int size) {
    for (int i = 0; i < size; i++)
        g_string_append_c(bytes, (char)(value >> 8 * i));
}

Archive *archive_begin(FILE *stream) {
    Archive *archive = g_new(Archive, 1);
    *archive = (Archive){stream, g_string_new(NULL)};
    for (guint32 byte = 0; byte < 256; byte++) { // CRC-32, lowest bit first
        guint32 remainder = byte;
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder >> 1 ^ (remainder & 1 ? 0xedb88320u : 0);
        archive->remainders[byte] = remainder;
    }
    return archive;
}

// What an entry's own header and its line in the directory share.
static void put_description(GString *bytes, const Archive *archive) {
    put(bytes, FORMAT_VERSION, 2);
    put(bytes, 0, 6); // flags, compression and time of day
    put(bytes, FIRST_DATE, 2);
    put(bytes, ~archive->checksum, 4);
    put(bytes, archive->size, 4);
    put(bytes, archive->size, 4);
    put(bytes, strlen(archive->name), 2);
    put(bytes, 0, 2); // extra fields
}

static GString *entry_header(const Archive *archive) {
    GString *header = g_string_new(NULL);
    put(header, LOCAL_HEADER, 4);
    put_description(header, archive);
    return g_string_append(header, archive->name);
}

static void write_header(Archive *archive) {
    g_autoptr(GString) header = entry_header(archive);
    fseeko(archive->stream, archive->start, SEEK_SET);
    fwrite(header->str, 1, header->len, archive->stream);
    fseeko(archive->stream, 0, SEEK_END);
}

static void end_entry(Archive *archive) {
    if (!archive->name)
        return;
    write_header(archive); // again, now that the size and the checksum are known
    GString *directory = archive->directory;
    put(directory, DIRECTORY_HEADER, 4);
    put(directory, FORMAT_VERSION, 2);
    put_description(directory, archive);
    put(directory, 0, 6); // comment, disk and internal attributes
    put(directory, 0, 4); // external attributes
    put(directory, archive->start, 4);
    g_string_append(directory, archive->name);
    archive->entry_count++;
    g_clear_pointer(&archive->name, g_free);
}

void archive_add_entry(Archive *archive, const char *name) {
    end_entry(archive);
    archive->name = g_strdup(name);
    archive->start = ftello(archive->stream);
    archive->checksum = G_MAXUINT32;
    archive->size = 0;
    write_header(archive);
}

void archive_write(Archive *archive, const char *text) {
    fputs(text, archive->stream);
    for (; *text; text++, archive->size++)
        archive->checksum = archive->remainders[(archive->checksum ^ (guint8)*text) & 0xff] ^
                            archive->checksum >> 8;
}

bool archive_end(Archive *archive) {
    end_entry(archive);
    g_autoptr(GString) bytes = archive->directory;
    gint64 start = ftello(archive->stream);
    size_t size = bytes->len;
    put(bytes, DIRECTORY_END, 4);
    put(bytes, 0, 4); // disks
    put(bytes, archive->entry_count, 2);
    put(bytes, archive->entry_count, 2);
    put(bytes, size, 4);
    put(bytes, start, 4);
    put(bytes, 0, 2); // comment
    fwrite(bytes->str, 1, bytes->len, archive->stream);
    g_free(archive);
    return start < G_MAXUINT32;
}

bool archive_is_own(const char *path, const char *first_entry) {
    g_autoptr(GString) own = entry_header(&(Archive){.name = (char *)first_entry});
    // Opening a pipe would wait for its writer.
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    if (!file || g_mapped_file_get_length(file) < own->len)
        return false;
    const char *bytes = g_mapped_file_get_contents(file);
    return memcmp(bytes, own->str, FIXED_BYTES) == 0 &&
           memcmp(bytes + NAME_OFFSET, first_entry, strlen(first_entry)) == 0;
}
