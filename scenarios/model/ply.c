#include "scenarios/model/ply.h"

#include "base/io/binary.h"
#include "base/platform/search.h"
#include "base/settings/settings.h"
#include "base/text.h"
#include "scenarios/model/preprocess.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const char END[] = "end_header";

typedef struct {
    int length_size; // in bytes, or 0 if it is no list
    int value_size;
} Property;

typedef struct {
    const char *next, *end;
    bool ascii, big_endian;
    bool has_faces;
    const char *path;
} PlyReader;

// In bytes, or 0 for an unknown type.
static int type_size(const char *name) {
    int index = text_index(name, CHOICES("char", "uchar", "int8", "uint8", "short", "ushort",
                                         "int16", "uint16", "int", "uint", "int32", "uint32",
                                         "float", "float32", "double", "float64"));
    return index < 0 ? 0 : index < 14 ? 1 << MIN(index / 4, 2) : 8;
}

// Passes one value, and gives it as a whole number for the sake of lists' lengths.
static bool read_value(PlyReader *reader, int size, uint64_t *value) {
    *value = 0;
    if (reader->ascii) {
        while (reader->next < reader->end && g_ascii_isspace(*reader->next))
            reader->next++;
        const char *start = reader->next;
        for (; reader->next < reader->end && !g_ascii_isspace(*reader->next); reader->next++)
            *value = *value * 10 + (*reader->next & 0xf);
        return reader->next > start;
    }
    if (reader->end - reader->next < size)
        return false;
    *value = binary_bits(reader->next, size, reader->big_endian);
    reader->next += size;
    return true;
}

static bool skip_element(PlyReader *reader, uint64_t count, const GArray *properties) {
    for (; count > 0 && properties->len > 0; count--)
        for (guint i = 0; i < properties->len; i++) {
            Property property = g_array_index(properties, Property, i);
            uint64_t length = 1, value = 0;
            if (property.length_size && !read_value(reader, property.length_size, &length))
                return false;
            for (; length > 0; length--)
                if (!read_value(reader, property.value_size, &value))
                    return false;
        }
    return true;
}

static bool read_property(const char *line, Property *property) {
    char first[16] = "", second[16] = "";
    bool list = sscanf(line, " property list %15s %15s", first, second) == 2;
    if (!list)
        sscanf(line, " property %15s", second);
    *property = (Property){type_size(first), type_size(second)};
    return property->value_size && (!list || property->length_size);
}

// Walks the header's lines and, at the end of each element's, that element's data.
static bool check_elements(PlyReader *reader, char **lines, GError **error) {
    g_autoptr(GArray) properties = g_array_new(FALSE, FALSE, sizeof(Property));
    uint64_t count = 0;
    for (int i = 0; lines[i]; i++) {
        char name[32] = "", number[24] = "";
        Property property;
        if (g_str_has_prefix(g_strstrip(lines[i]), "property")) {
            if (!read_property(lines[i], &property))
                return fail_input(error, ((Location){reader->path, i + 1}),
                                  "this property has an unknown type. Export the file again.");
            g_array_append_val(properties, property);
        } else if (sscanf(lines[i], "element %31s %23s", name, number) == 2 || !lines[i + 1]) {
            if (!skip_element(reader, count, properties))
                return model_cut_short(IN_FILE(reader->path), "it holds less than its header lists",
                                       error);
            count = g_ascii_strtoull(number, NULL, 10);
            g_array_set_size(properties, 0);
            reader->has_faces |= count > 0 && strcmp(name, "face") == 0;
        }
    }
    return reader->has_faces ||
           fail_input(error, IN_FILE(reader->path),
                      "the file has no faces. Export it as a mesh of triangles or polygons.");
}

// Where the data starts, or NULL. The mark must begin a line, since a comment may mention it.
static const char *find_data(const char *start, const char *end) {
    for (const char *c = start; (c = search_bytes(c, end - c, END)); c++)
        if (c > start && c[-1] == '\n') {
            const char *line_end = memchr(c, '\n', end - c);
            return line_end ? line_end + 1 : NULL;
        }
    return NULL;
}

// Assimp trips on blank lines in text, and drops a first binary byte that looks like a line end
// unless the header ends with CRLF.
static GBytes *rewrite(char **lines, const PlyReader *reader) {
    GString *file = g_string_new(NULL);
    for (; lines[1]; lines++)
        if (**lines)
            g_string_append_printf(file, "%s\n", *lines);
    g_string_append(file, END);
    g_string_append(file, !reader->ascii && *reader->next == '\n' ? "\r\n" : "\n");
    for (const char *c = reader->next; c < reader->end; c++)
        if (!reader->ascii || !g_ascii_isspace(*c) || file->str[file->len - 1] != '\n')
            g_string_append_c(file, *c);
    return g_string_free_to_bytes(file);
}

GBytes *ply_prepare(GBytes *bytes, const char *path, GError **error) {
    bool binary = search_bytes(g_bytes_get_data(bytes, NULL), MIN(g_bytes_get_size(bytes), 4096),
                               "format binary");
    g_autoptr(GBytes) decoded = binary ? g_bytes_ref(bytes) : model_text(bytes, path, error);
    if (!decoded)
        return NULL;
    const char *start = g_bytes_get_data(decoded, NULL), *end = start + g_bytes_get_size(decoded);
    const char *data = find_data(start, end);
    if (!data)
        return model_cut_short(IN_FILE(path), "its header has no end_header", error);
    g_autofree char *header = g_strchomp(g_strndup(start, data - start));
    g_auto(GStrv) lines = g_strsplit(header, "\n", -1);
    PlyReader reader = {data, end, !binary, strstr(header, "format binary_big_endian"),
                        .path = path};
    if (!check_elements(&reader, lines, error))
        return NULL;
    reader.next = data;
    return rewrite(lines, &reader);
}
