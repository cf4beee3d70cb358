#include "scenarios/model/formats/ply_file.h"

#include "base/io/gzip.h"
#include "base/platform/search.h"
#include "scenarios/model/source.h"

enum {
    LONGEST_HEADER = 1 << 20,
    MOST_PROPERTIES = 1024, // and elements
    LONGEST_LIST = 1 << 26
};

static const char END[] = "end_header";

typedef struct {
    const char *at;
    int line;
} PlyPlace;

struct PlyFile {
    Arena *arena;
    const char *path, *end;
    bool text, big_endian;
    bool by_lines; // each row has a line, so that values beyond those declared can be passed over
    GPtrArray *elements, *comments;
    GArray *starts; // of PlyPlace: each element's as far as they are known, and then the end's
    PlyPlace place;
    guint element;
    int64_t row;
    double *numbers; // of the latest row
    size_t room;
    size_t firsts[MOST_PROPERTIES + 1]; // each property's place among them
};

static PlyType type_named(const char *name) {
    static const struct {
        const char *name, *other;
        PlyType type;
    } types[] = {{"char", "int8", {BINARY_SIGNED, 1}},   {"uchar", "uint8", {BINARY_UNSIGNED, 1}},
                 {"short", "int16", {BINARY_SIGNED, 2}}, {"ushort", "uint16", {BINARY_UNSIGNED, 2}},
                 {"int", "int32", {BINARY_SIGNED, 4}},   {"uint", "uint32", {BINARY_UNSIGNED, 4}},
                 {"int64", "int64", {BINARY_SIGNED, 8}}, {"uint64", "uint64", {BINARY_UNSIGNED, 8}},
                 {"float", "float32", {BINARY_REAL, 4}}, {"double", "float64", {BINARY_REAL, 8}}};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (!g_ascii_strcasecmp(name, types[i].name) || !g_ascii_strcasecmp(name, types[i].other))
            return types[i].type;
    return (PlyType){0};
}

static char *take_word(char **line) {
    char *word = *line + strspn(*line, " \t"), *end = word + strcspn(word, " \t");
    *line = end + (*end != '\0');
    *end = '\0';
    return word;
}

static bool is_named(const char *name, const char *alternatives) {
    size_t length = strlen(name);
    for (const char *at = alternatives; *at; at += *at == '|') {
        const char *start = at;
        at += strcspn(at, "|");
        if ((size_t)(at - start) == length && g_ascii_strncasecmp(name, start, length) == 0)
            return true;
    }
    return false;
}

static bool read_property(PlyFile *file, char *line, Location where, GError **error) {
    const char *first = take_word(&line);
    bool list = is_named(first, "list");
    PlyProperty property = {.length_type = type_named(list ? take_word(&line) : "")};
    property.type = type_named(list ? take_word(&line) : first);
    property.name = take_word(&line);
    if (!property.type.size || (list && !property.length_type.size) || !file->elements->len)
        return fail_input(
            error, where,
            "this property has an unknown type, or no element. Export the file again.");
    // The Point Cloud Library stores a colour's four bytes as if they were a float.
    if (!file->text && property.type.size == 4 && is_named(property.name, "rgb|rgba"))
        property.type.kind = BINARY_UNSIGNED;
    GArray *properties = ((PlyElement *)file->elements->pdata[file->elements->len - 1])->properties;
    return g_array_append_val(properties, property)->len <= MOST_PROPERTIES ||
           fail_input(error, where,
                      "an element has more than the limit of %d properties. Export fewer.",
                      MOST_PROPERTIES);
}

static bool read_declaration(PlyFile *file, char *line, Location where, GError **error) {
    const char *keyword = take_word(&line);
    if (is_named(keyword, "property"))
        return read_property(file, line, where, error);
    if (is_named(keyword, "comment|obj_info"))
        g_ptr_array_add(file->comments, g_strstrip(line));
    if (!is_named(keyword, "element"))
        return true;
    PlyElement *element = arena_array(file->arena, PlyElement, 1);
    *element =
        (PlyElement){take_word(&line), .properties = arena_list(file->arena, sizeof(PlyProperty))};
    const char *count = take_word(&line);
    element->count = (int64_t)MIN(g_ascii_strtoull(count, NULL, 10), G_MAXINT);
    g_ptr_array_add(file->elements, element);
    return (g_ascii_isdigit(*count) && file->elements->len <= MOST_PROPERTIES) ||
           fail_input(
               error, where,
               "this element has no count, or is past the limit of %d. Export the file again.",
               MOST_PROPERTIES);
}

// Where the data start, or NULL. The mark must begin a line, since a comment may mention it.
static const char *find_data(const char *start, size_t size) {
    const char *end = start + MIN(size, LONGEST_HEADER);
    for (const char *mark = start; (mark = search_bytes(mark, end - mark, END)); mark++) {
        const char *before = mark;
        while (before > start && (before[-1] == ' ' || before[-1] == '\t'))
            before--;
        // Only the header's own kind of line end counts: the first byte of data may look like one.
        if (before > start && (before[-1] == '\n' || before[-1] == '\r')) {
            const char *line_end = memchr(mark, before[-1], end - mark);
            return line_end ? line_end + 1 : NULL;
        }
    }
    return NULL;
}

static bool has_line_for_each_row(const PlyFile *file) {
    int64_t left = 0;
    for (guint i = 0; i < file->elements->len; i++) {
        const PlyElement *element = file->elements->pdata[i];
        left += element->properties->len ? element->count : 0;
    }
    for (const char *at = file->place.at; *(at += strspn(at, " \t\n")); at += strcspn(at, "\n"))
        left--;
    return left == 0;
}

static bool read_header(PlyFile *file, const char *start, size_t size, GError **error) {
    const char *data = find_data(start, size);
    if (!data)
        return source_cut_short(IN_FILE(file->path),
                                "it has no end_header within the limit of 1 MiB", error);
    g_autofree char *header = g_strndup(start, data - start);
    char **lines =
        arena_keep(file->arena, g_strsplit(header, strchr(header, '\n') ? "\n" : "\r", -1),
                   (GDestroyNotify)g_strfreev);
    file->place = (PlyPlace){data};
    file->end = start + size;
    for (char **line = lines; *line; line++)
        if (!read_declaration(file, g_strstrip(*line), (Location){file->path, ++file->place.line},
                              error))
            return false;
    g_array_append_val(file->starts, file->place);
    file->by_lines = file->text && has_line_for_each_row(file);
    return true;
}

PlyFile *ply_open(GBytes *bytes, const char *path, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(PlyFile) file = arena_array(arena, PlyFile, 1);
    *file =
        (PlyFile){arena, path, .elements = arena_pointers(arena), .comments = arena_pointers(arena),
                  .starts = arena_list(arena, sizeof(PlyPlace))};
    size_t size = 0;
    const char *start = g_bytes_get_data(
        arena_keep(arena, g_bytes_ref(bytes), (GDestroyNotify)g_bytes_unref), &size);
    const char *data = size ? find_data(start, size) : NULL;
    g_autofree char *header = data ? g_strndup(start, data - start) : g_strdup("");
    file->text = !g_regex_match_simple("[\r\n]\\s*format\\s+binary", header,
                                       G_REGEX_RAW | G_REGEX_CASELESS, 0);
    file->big_endian = g_regex_match_simple("[\r\n]\\s*format\\s+binary_big", header,
                                            G_REGEX_RAW | G_REGEX_CASELESS, 0);
    if (file->text && !(start = arena_take(arena, source_decode(bytes, path, error))))
        return NULL;
    return read_header(file, start, file->text ? strlen(start) : size, error)
               ? g_steal_pointer(&file)
               : NULL;
}

void ply_close(PlyFile *file) {
    g_free(file->numbers);
    arena_free(file->arena);
}

bool ply_is_text(const PlyFile *file) {
    return file->text;
}

const GPtrArray *ply_comments(const PlyFile *file) {
    return file->comments;
}

const PlyElement *ply_element(const PlyFile *file, const char *name) {
    for (guint i = 0; i < file->elements->len; i++)
        if (is_named(((const PlyElement *)file->elements->pdata[i])->name, name))
            return file->elements->pdata[i];
    return NULL;
}

static int find_property(const PlyElement *element, const char *names, bool list) {
    for (guint i = 0; element && i < element->properties->len; i++) {
        const PlyProperty *property = &g_array_index(element->properties, PlyProperty, i);
        if (is_named(property->name, names) && (property->length_type.size > 0) == list)
            return (int)i;
    }
    return -1;
}

int ply_property(const PlyElement *element, const char *names) {
    return find_property(element, names, false);
}

int ply_list(const PlyElement *element, const char *names) {
    return find_property(element, names, true);
}

static void pass_spaces(PlyFile *file) {
    for (; g_ascii_isspace(*file->place.at); file->place.at++)
        file->place.line += *file->place.at == '\n';
}

static bool read_value(PlyFile *file, PlyType type, double *value, GError **error) {
    const char **at = &file->place.at;
    if (file->text && !file->by_lines)
        pass_spaces(file);
    if (file->text && source_number(at, value))
        return true;
    if (!file->text && file->end - *at >= type.size) {
        *value = binary_number(*at, type.kind, type.size, file->big_endian);
        *at += type.size;
        return true;
    }
    if (!file->text || !strchr(*at, '\n'))
        return source_cut_short(IN_FILE(file->path), "it holds less than its header lists", error);
    return fail_input(error, ((Location){file->path, file->place.line}),
                      "this line lacks a number that the header lists. Export the file again.");
}

bool ply_next_row(PlyFile *file, GError **error) {
    const PlyElement *element = file->elements->pdata[file->element];
    if (file->by_lines)
        pass_spaces(file);
    size_t count = 0;
    for (guint i = 0; i < element->properties->len; i++) {
        const PlyProperty *property = &g_array_index(element->properties, PlyProperty, i);
        double length = 1;
        if (property->length_type.size && !read_value(file, property->length_type, &length, error))
            return false;
        if (!(length >= 0 && length <= LONGEST_LIST - (double)count))
            return fail_input(error, IN_FILE(file->path),
                              "a list's length is %g, and the limit is %d. Export the file again.",
                              length, LONGEST_LIST);
        for (int left = (int)length; left > 0; left--) {
            if (count == file->room)
                file->numbers = g_renew(double, file->numbers, (file->room = 2 * count + 64));
            if (!read_value(file, property->type, &file->numbers[count++], error))
                return false;
        }
        file->firsts[i + 1] = count;
    }
    if (file->by_lines && element->properties->len)
        file->place.at += strcspn(file->place.at, "\n");
    if (++file->row == element->count && file->starts->len == file->element + 1)
        g_array_append_val(file->starts, file->place);
    return true;
}

bool ply_seek(PlyFile *file, const PlyElement *element, GError **error) {
    guint wanted = file->elements->len;
    if (element)
        g_ptr_array_find(file->elements, element, &wanted);
    for (;;) {
        file->element = MIN(wanted, file->starts->len - 1);
        file->place = g_array_index(file->starts, PlyPlace, file->element);
        file->row = 0;
        if (file->element == wanted)
            return true;
        const PlyElement *passed = file->elements->pdata[file->element];
        if (passed->count == 0 || passed->properties->len == 0)
            g_array_append_val(file->starts, file->place);
        while (file->starts->len == file->element + 1)
            if (!ply_next_row(file, error))
                return false;
    }
}

double ply_number(const PlyFile *file, int property) {
    return property < 0 ? 0 : file->numbers[file->firsts[property]];
}

const double *ply_numbers(const PlyFile *file, int property, int *count) {
    *count = property < 0 ? 0 : (int)(file->firsts[property + 1] - file->firsts[property]);
    return *count ? file->numbers + file->firsts[property] : NULL;
}

static PlyType type_of(const PlyFile *file, int property) {
    const PlyElement *element = file->elements->pdata[file->element];
    return g_array_index(element->properties, PlyProperty, property).type;
}

bool ply_find_colours(PlyFile *file, const PlyElement *element, PlyColours *colours,
                      GError **error) {
    static const char *const names[][3] = {{"red|r", "green|g", "blue|b"},
                                           {"diffuse_red", "diffuse_green", "diffuse_blue"},
                                           {"scalar_red|color_r|color_0",
                                            "scalar_green|color_g|color_1",
                                            "scalar_blue|color_b|color_2"},
                                           {"ambient_red", "ambient_green", "ambient_blue"},
                                           {"rgb|rgba", "rgb|rgba", "rgb|rgba"},
                                           {"gray|grey", "gray|grey", "gray|grey"}};
    int *channels = colours->channels;
    bool found = false;
    for (size_t i = 0; !found && i < G_N_ELEMENTS(names); i++) {
        *colours = (PlyColours){.packed = g_str_has_prefix(names[i][0], "rgb"), .brightest = 255};
        for (int k = 0; k < 3; k++)
            channels[k] = ply_property(element, names[i][k]);
        found = MIN(channels[0], MIN(channels[1], channels[2])) >= 0;
    }
    if (!found || colours->packed)
        return true;
    if (!ply_seek(file, element, error))
        return false;
    // Wider types may hold a byte's range, or 16 bits'. Only floats run from 0 to 1.
    PlyType type = type_of(file, channels[0]);
    double most = 0;
    for (int64_t row = 0; type.size > 1 && row < element->count; row++) {
        if (!ply_next_row(file, error))
            return false;
        for (int k = 0; k < 3; k++)
            most = fmax(most, ply_number(file, channels[k]));
    }
    colours->brightest = most > 256 ? 65535 : type.kind == BINARY_REAL && most < 2 ? 1 : 255;
    return true;
}

void ply_colour(const PlyFile *file, const PlyColours *colours, uint8_t rgb[3]) {
    for (int k = 0; colours->channels[0] >= 0 && k < 3; k++) {
        double value = ply_number(file, colours->channels[k]);
        PlyType type = type_of(file, colours->channels[k]);
        uint32_t bits = fabs(value) <= UINT32_MAX ? (uint32_t)(int64_t)value : 0;
        if (colours->packed && type.kind == BINARY_REAL && value != floor(value))
            memcpy(&bits, &(float){(float)value}, sizeof bits);
        rgb[k] = colours->packed  ? bits >> 8 * (2 - k)
                 : type.size == 1 ? bits
                                  : model_colour_byte(value / colours->brightest);
    }
}

bool ply_has_faces(const PlyFile *file) {
    const PlyElement *faces = ply_element(file, "face"), *strips = ply_element(file, "tristrips");
    return (faces && faces->count) || (strips && strips->count);
}

PlyFile *ply_peek(const char *path) {
    g_autoptr(GBytes) head = gzip_head(path, LONGEST_HEADER);
    return ply_open(head, path, NULL);
}

bool ply_is_point_cloud(const char *path) {
    g_autoptr(PlyFile) file = ply_peek(path);
    const PlyElement *points = file ? ply_element(file, "vertex") : NULL;
    return points && points->count && !ply_has_faces(file);
}
