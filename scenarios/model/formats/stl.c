// STL, in binary or as text. Its normals are ignored: one for each facet makes curves look
// chiselled.
#include "base/io/binary.h"
#include "base/platform/search.h"
#include "scenarios/model/formats/readers.h"

enum {
    TITLE_SIZE = 80,
    HEADER_SIZE = 84,
    FACET_SIZE = 50,
    LOOKAHEAD = 8 * FACET_SIZE,
    COLOUR_FLAG = 1 << 15
};

static uint64_t stated_facets(GBytes *bytes) {
    const char *data = g_bytes_get_data(bytes, NULL);
    return g_bytes_get_size(bytes) < HEADER_SIZE ? 0 : binary_bits(data + TITLE_SIZE, 4, false);
}

// Materialise names a colour in the title, has red first, and sets the flag for facets without
// their own. VisCAM and SolidView have blue first, and set it for those with one.
static bool facet_colour(unsigned bits, bool materialise, uint8_t colour[3]) {
    bool own = materialise ? bits && !(bits & COLOUR_FLAG) : bits & COLOUR_FLAG;
    for (int k = 0; own && k < 3; k++)
        colour[materialise ? k : 2 - k] = model_colour_byte((bits >> 5 * k & 31) / 31.0);
    return own;
}

static void read_corner(const char *facet, size_t corner, double position[3]) {
    for (size_t k = 0; k < 3; k++)
        position[k] = binary_number(facet + 12 * corner + 4 * k, BINARY_REAL, 4, false);
}

static bool read_binary(Source *source, GBytes *bytes, GError **error) {
    const char *data = g_bytes_get_data(bytes, NULL);
    uint64_t count = stated_facets(bytes), expected = HEADER_SIZE + FACET_SIZE * count;
    if (!source_count(source, 1, (int64_t)count, error))
        return false;
    if (g_bytes_get_size(bytes) < expected)
        return source_cut_short(IN_FILE(source->path),
                                arena_format(source->arena,
                                             "it has %zu bytes, and should have %llu or more",
                                             g_bytes_get_size(bytes), (unsigned long long)expected),
                                error);
    const char *named = search_bytes(data, TITLE_SIZE - 4, "COLOR=");
    ModelMaterial *material = source_add_material(source, NULL, 1);
    ModelMesh *mesh = source_add_mesh(source, source->root, NULL, material);
    ModelVertex plain = WHITE_VERTEX;
    for (size_t i = 0; i < count && !mesh->has_colours; i++)
        mesh->has_colours =
            facet_colour(binary_bits(data + HEADER_SIZE + FACET_SIZE * i + 48, 2, false), named,
                         (uint8_t[3]){0});
    for (int k = 0; k < 3 && (named || mesh->has_colours); k++) {
        material->colour.raw[k] = named ? (uint8_t)named[6 + k] * (1 / 255.0f) : 0.6f;
        plain.colour[k] = mesh->has_colours ? model_colour_byte(material->colour.raw[k]) : 255;
    }
    for (const char *facet = data + HEADER_SIZE; facet < data + expected; facet += FACET_SIZE) {
        ModelVertex vertex = plain;
        facet_colour(binary_bits(facet + 48, 2, false), named, vertex.colour);
        for (size_t corner = 1; corner <= 3; corner++) {
            if (data + expected - facet > LOOKAHEAD) {
                read_corner(facet + LOOKAHEAD, corner, vertex.position);
                model_mesh_prefetch(mesh, vertex.position);
            }
            read_corner(facet, corner, vertex.position);
            uint32_t index = model_mesh_add_vertex(mesh, &vertex);
            g_array_append_val(mesh->indices, index);
        }
    }
    return true;
}

static bool is_word(const char *text, const char *word) {
    return g_ascii_tolower(*text) == *word && g_ascii_strncasecmp(text, word, strlen(word)) == 0;
}

static int line_of(const char *text, const char *at) {
    int line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

// Each solid is a part, named by the first word after its keyword.
static bool read_text(Source *source, const char *text, GError **error) {
    const ModelMaterial *material = source_add_material(source, NULL, 1);
    GArray *corners = arena_list(source->arena, sizeof(uint32_t));
    ModelMesh *mesh = NULL;
    source->decimal = true;
    for (const char *at = text; *(at += strspn(at, " \t\n")); at += strcspn(at, " \t\n")) {
        if (!mesh && is_word(at, "solid")) {
            at += strlen("solid") + strspn(at + strlen("solid"), " \t");
            g_autofree char *name = g_strndup(at, strcspn(at, " \t\n"));
            mesh = source_add_mesh(source, source_add_node(source, source->root, name), NULL,
                                   material);
            if (!source_count(source, 1, 0, error))
                return false;
            // The rest of the line is a title, unless the whole file is one line.
            at += strchr(at, '\n') && strchr(at, '\n')[1] ? strcspn(at, "\n") : 0;
        } else if (mesh && is_word(at, "vertex")) {
            ModelVertex vertex = WHITE_VERTEX;
            at += strlen("vertex");
            for (int k = 0; k < 3; k++)
                if (at += strspn(at, " \t\n"), !source_number(&at, &vertex.position[k]))
                    return source_damaged(source, line_of(text, at), error,
                                          "a vertex needs three numbers");
            uint32_t index = model_mesh_add_vertex(mesh, &vertex);
            g_array_append_val(corners, index);
        } else if (mesh && (is_word(at, "end") || is_word(at, "facet"))) {
            if (corners->len && !source_add_polygon(source, mesh, corners, error))
                return false;
            g_array_set_size(corners, 0);
            if (is_word(at, "endsolid")) {
                mesh = NULL;
                at += strcspn(at, "\n");
            }
        } else if (is_word(at, "facet")) {
            return source_damaged(source, line_of(text, at), error, "this facet is in no solid");
        }
    }
    return !mesh || source_cut_short(IN_FILE(source->path), "it does not end with endsolid", error);
}

// Binary files may begin with "solid" too, so only their size and their bytes tell them from text.
bool stl_read(Source *source, GBytes *bytes, GError **error) {
    bool binary = g_bytes_get_size(bytes) == HEADER_SIZE + FACET_SIZE * stated_facets(bytes);
    g_autofree char *text = binary ? NULL : source_decode(bytes, source->path, NULL);
    if (text && is_word(text + strspn(text, " \t\n"), "solid"))
        return read_text(source, text, error);
    // As a count, any four letters would be past the limit.
    const char *data = g_bytes_get_data(bytes, NULL);
    if (!binary && g_bytes_get_size(bytes) >= HEADER_SIZE &&
        (text || !memchr(data, 0, MIN(g_bytes_get_size(bytes), 4096))))
        return source_damaged(source, 0, error,
                              "it is neither binary, nor text that starts with \"solid\"");
    return read_binary(source, bytes, error);
}
