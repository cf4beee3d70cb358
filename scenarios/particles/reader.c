#include "scenarios/particles/reader.h"

#include "base/io/gzip.h"

#include <string.h>

static const ParticleFormat *format_by_signature(const char *path) {
    g_autoptr(GBytes) head = gzip_head(path, 32);
    for (int i = 0; format_list[i]; i++) {
        const char *signature = format_list[i]->signature;
        if (signature && g_bytes_get_size(head) >= strlen(signature) &&
            memcmp(g_bytes_get_data(head, NULL), signature, strlen(signature)) == 0)
            return format_list[i];
    }
    return NULL;
}

int pdb_assembly_number(const char *path) {
    g_autofree char *extension = gzip_extension(path);
    guint64 number = 0;
    return g_str_has_prefix(extension, ".pdb") &&
                   g_ascii_string_to_unsigned(extension + strlen(".pdb"), 10, 1, 9999, &number,
                                              NULL)
               ? (int)number
               : 0;
}

const ParticleFormat *particle_format_of(const char *path) {
    const ParticleFormat *signed_format = format_by_signature(path);
    g_autofree char *given = pdb_assembly_number(path) ? g_strdup(".pdb") : gzip_extension(path);
    for (int i = 0; !signed_format && *given && format_list[i]; i++)
        for (const char *const *extension = format_list[i]->extensions; *extension; extension++)
            if (strcmp(given + 1, *extension) == 0)
                return format_list[i];
    return signed_format;
}

ParticleReader *particle_reader_open(const ParticleFormat *format, const char *path, GBytes *bytes,
                                     GError **error) {
    g_autoptr(ParticleReader) reader = g_new(ParticleReader, 1);
    *reader = (ParticleReader){format, g_intern_string(path), bytes ? g_bytes_ref(bytes) : NULL};
    if (format->by_lines) {
        TextStream *stream = bytes ? text_stream_from_bytes(g_bytes_get_data(bytes, NULL),
                                                            g_bytes_get_size(bytes), path)
                                   : text_stream_open(path, G_MAXSIZE, error);
        if (!stream)
            return NULL;
        reader->lines = lines_new(stream, path);
    }
    return g_steal_pointer(&reader);
}

void particle_reader_close(ParticleReader *reader) {
    g_clear_pointer(&reader->lines, lines_free);
    g_clear_pointer(&reader->table, table_close);
    g_clear_pointer(&reader->bytes, g_bytes_unref);
    g_free(reader->state);
    g_free(reader);
}

bool particle_reader_next(ParticleReader *reader, Cloud *cloud, GError **error) {
    if (!reader->format->read(reader, cloud, error))
        return false;
    reader->steps_read += !reader->ended;
    return reader->steps_read > 0 ||
           fail_input(error, IN_FILE(reader->path),
                      "there are no particles in this file. Check that it is a whole %s file.",
                      reader->format->name);
}
