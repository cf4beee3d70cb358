// COLLADA, through Assimp. That takes some cut files for whole ones, and reads positions as floats.
#include "scenarios/model/formats/assimp.h"
#include "scenarios/model/formats/readers.h"

#include <string.h>

// Positions are taken to be map coordinates if they all lie this many times closer to the first
// than that lies to the origin.
static const double FAR_SIZES = 256;

// The value of an attribute of the tag that starts here, or NULL.
static char *attribute_of(const char *tag, const char *name) {
    const char *end = tag + strcspn(tag + 1, "<>") + 1;
    for (const char *at = tag; (at = g_strstr_len(at + 1, end - at - 1, name));) {
        const char *value = at + strlen(name) + strspn(at + strlen(name), " \t\n=");
        if (g_ascii_isspace(at[-1]) && (*value == '"' || *value == '\''))
            return g_strndup(value + 1, strcspn(value + 1, "\"'<>"));
    }
    return NULL;
}

static const char *next_tag(const char *text, const char *start) {
    while ((text = strchr(text, '<')) && strncmp(text, start, strlen(start)) != 0)
        text++;
    return text;
}

// Where the numbers of each array of positions start.
static GPtrArray *find_positions(const char *text) {
    g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const char *tag = text; (tag = next_tag(tag + 1, "<input"));) {
        g_autofree char *semantic = attribute_of(tag, "semantic"),
                        *id = attribute_of(tag, "source");
        if (id && *id && !g_strcmp0(semantic, "POSITION"))
            g_hash_table_add(ids, g_strdup(id + 1));
    }
    GPtrArray *arrays = g_ptr_array_new();
    for (const char *tag = text; tag && (tag = next_tag(tag + 1, "<source"));) {
        g_autofree char *id = attribute_of(tag, "id");
        if (id && g_hash_table_contains(ids, id) && (tag = next_tag(tag, "<float_array")) &&
            strchr(tag, '>'))
            g_ptr_array_add(arrays, strchr(tag, '>') + 1);
    }
    return arrays;
}

// The text with every position relative to the first, which becomes `shift`. NULL if they are no
// map coordinates.
static GString *recentred(const char *text, double shift[3]) {
    g_autoptr(GPtrArray) arrays = find_positions(text);
    g_autoptr(GString) result = g_string_new(NULL);
    for (guint i = 0; i < arrays->len; i++) {
        g_string_append_len(result, text, (const char *)arrays->pdata[i] - text);
        text = arrays->pdata[i];
        for (size_t count = 0; *(text += strspn(text, " \t\n")) != '<'; count++) {
            char *end = NULL, digits[G_ASCII_DTOSTR_BUF_SIZE];
            double number = g_ascii_strtod(text, &end);
            if (i == 0 && count < 3)
                shift[count] = number;
            double near = fmax(fmax(fabs(shift[0]), fabs(shift[1])), fabs(shift[2])) / FAR_SIZES;
            if (end == text || fabs(number - shift[count % 3]) > near)
                return NULL;
            g_string_append_c(g_string_append(result, g_ascii_formatd(digits, sizeof digits, "%.9g",
                                                                      number - shift[count % 3])),
                              ' ');
            text = end;
        }
    }
    return g_string_append(g_steal_pointer(&result), text);
}

bool collada_read(Source *source, GBytes *bytes, GError **error) {
    g_autofree char *text = source_decode(bytes, source->path, error);
    if (!text)
        return false;
    const char *closing = g_strrstr(text, "</COLLADA");
    if (!closing || !strchr(closing, '>'))
        return source_cut_short(IN_FILE(source->path), "it does not end with </COLLADA>", error);
    // The text is UTF-8 now, whatever its declaration says.
    const char *declared = g_str_has_prefix(text, "<?xml") ? strstr(text, "?>") : NULL;
    const char *start = declared && declared < closing ? declared + 2 : text;
    double shift[3] = {0};
    GString *moved = recentred(start, shift);
    g_autoptr(GBytes) model =
        moved ? g_string_free_to_bytes(moved) : g_bytes_new_static(start, strlen(start));
    return assimp_read(source, model, moved ? shift : (double[3]){0}, error);
}
