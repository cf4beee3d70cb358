#include "scenarios/model/formats.h"

#include "base/io/binary.h"
#include "scenarios/model/ply.h"
#include "scenarios/model/preprocess.h"

#include <stdint.h>
#include <string.h>

static uint32_t little_endian(GBytes *bytes, size_t offset) {
    return (uint32_t)binary_bits((const char *)g_bytes_get_data(bytes, NULL) + offset, 4, false);
}

static GBytes *whole_if_long(GBytes *bytes, uint64_t expected, const char *path, GError **error) {
    if (g_bytes_get_size(bytes) >= expected)
        return g_bytes_new_from_bytes(bytes, 0, expected);
    g_autofree char *sign =
        g_strdup_printf("it has %zu bytes, and should have %" G_GUINT64_FORMAT " or more",
                        g_bytes_get_size(bytes), expected);
    return model_cut_short(IN_FILE(path), sign, error);
}

static GBytes *prepare_glb(GBytes *bytes, const char *path, GError **error) {
    enum {
        HEADER = 12
    };
    bool has_header = g_bytes_get_size(bytes) >= HEADER;
    if (has_header && memcmp(g_bytes_get_data(bytes, NULL), "glTF", 4) != 0) {
        fail_input(error, IN_FILE(path), "this is not a GLB file. Export it again as glTF 2.0.");
        return NULL;
    }
    return whole_if_long(bytes, has_header ? little_endian(bytes, 8) : HEADER, path, error);
}

static GBytes *prepare_gltf(GBytes *bytes, const char *path, GError **error) {
    g_autofree char *text = model_decode(bytes, path, error);
    if (!text)
        return NULL;
    int depth = 0;
    bool quoted = false;
    for (const char *c = text; *c; c++)
        if (*c == '\\' && c[1])
            c++;
        else if (*c == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*c == '{') - (*c == '}');
    if (depth > 0)
        return model_cut_short(IN_FILE(path), "its JSON is not closed", error);
    return model_tidy(text);
}

static GBytes *prepare_collada(GBytes *bytes, const char *path, GError **error) {
    g_autofree char *text = model_decode(bytes, path, error);
    if (!text)
        return NULL;
    const char *closing = g_strrstr(text, "</COLLADA");
    if (!closing || !strchr(closing, '>'))
        return model_cut_short(IN_FILE(path), "it does not end with </COLLADA>", error);
    // The text is UTF-8 now, whatever its declaration says.
    const char *declared = g_str_has_prefix(text, "<?xml") ? strstr(text, "?>") : NULL;
    return model_tidy(declared ? declared + 2 : text);
}

// Binary files may begin with "solid" too, so only their size tells them from text.
static GBytes *prepare_stl(GBytes *bytes, const char *path, GError **error) {
    enum {
        HEADER = 84,
        FACET = 50
    };
    size_t size = g_bytes_get_size(bytes);
    uint64_t expected = HEADER + (size < HEADER ? 0 : (uint64_t)FACET * little_endian(bytes, 80));
    g_autofree char *text = size == expected ? NULL : model_decode(bytes, path, NULL);
    if (!text || !g_str_has_prefix(g_strchug(text), "solid"))
        return whole_if_long(bytes, expected, path, error);
    const char *end = g_strrstr(text, "endsolid");
    if (!end || strstr(end, "facet normal"))
        return model_cut_short(IN_FILE(path), "it does not end with endsolid", error);
    return model_tidy(text);
}

static int count_of(const char *text, char wanted) {
    int count = 0;
    for (; *text; text++)
        count += *text == wanted;
    return count;
}

// Whether the last line is a statement that can end a file, with all of its parts.
static bool is_complete_statement(const char *line) {
    g_auto(GStrv) words = g_regex_split_simple("[ \t]+", line, 0, 0);
    if (!*words || strcmp(words[0], "f") != 0)
        return !*words || !strchr("vogu", *line);
    guint count = g_strv_length(words);
    return count >= 4 && count_of(words[1], '/') == count_of(words[count - 1], '/') &&
           g_str_has_suffix(words[1], "/") == g_str_has_suffix(words[count - 1], "/");
}

static bool uses_every_vertex(const char *text) {
    g_autoptr(GArray) used = g_array_new(FALSE, TRUE, 1);
    for (const char *c = text; *(c += strspn(c, "\n \t")); c += strcspn(c, "\n")) {
        if (c[0] == 'v' && g_ascii_isspace(c[1]))
            g_array_set_size(used, used->len + 1);
        bool element = strchr("flp", c[0]) && g_ascii_isspace(c[1]);
        while (element && *(c += strcspn(c, " \t\n")) && *c != '\n') {
            c += strspn(c, " \t");
            gint64 index = *c == '\n' ? 0 : g_ascii_strtoll(c, NULL, 10);
            index += index < 0 ? (gint64)used->len + 1 : 0;
            if (index > 0 && index <= used->len)
                used->data[index - 1] = 1;
        }
    }
    return used->len == 0 || !memchr(used->data, 0, used->len);
}

// OBJ has no end mark. A file that stops within a line was cut, unless all else looks finished.
static GBytes *prepare_obj(GBytes *bytes, const char *path, GError **error) {
    g_autofree char *text = model_decode(bytes, path, error);
    if (!text)
        return NULL;
    char *last = strrchr(text, '\n');
    last = last ? last + 1 : text;
    if (*last && !(is_complete_statement(g_strstrip(last)) && uses_every_vertex(text)))
        return model_cut_short((Location){path, count_of(text, '\n') + 1},
                               "this line stops short (if it is whole, end it with a line break)",
                               error);
    return model_tidy(text);
}

static const ModelFormat formats[] = {
    {".gltf", "glTF", "y", true, prepare_gltf}, {".glb", "GLB", "y", true, prepare_glb},
    {".obj", "OBJ", "y", false, prepare_obj},   {".ply", "PLY", "y", false, ply_prepare},
    {".stl", "STL", "z", false, prepare_stl},   {".dae", "COLLADA", "y", false, prepare_collada}};

const ModelFormat *model_format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

char *model_stem(const char *path) {
    g_autofree char *name = g_path_get_basename(path);
    return g_utf8_make_valid(name,
                             (gssize)(strlen(name) - strlen(model_format_of(name)->extension)));
}
