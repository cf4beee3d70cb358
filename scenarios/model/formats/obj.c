// Wavefront OBJ. Each `o` or `g` starts a node, and each change of material within it a mesh.
#include "scenarios/model/formats/mtl.h"
#include "scenarios/model/formats/readers.h"

#include <string.h>

enum {
    LOOKAHEAD = 4
};

typedef enum {
    OBJ_POSITION,
    OBJ_TEXTURE,
    OBJ_NORMAL,
    OBJ_LISTS
} ObjList;

typedef struct {
    double position[3];
    float colour[3];
    bool coloured, used;
} ObjPoint;

typedef struct {
    Source *source;
    GArray *lists[OBJ_LISTS];  // of ObjPoint, vec3s and vec3s
    int64_t passed[OBJ_LISTS]; // how many of each lie before this line
    float brightest;           // of the points' colours
    GHashTable *materials, *nodes;
    ObjMaterial *material;
    ModelNode *node;
    ModelMesh *mesh; // NULL until a face needs one
    const char *group;
    GArray *corners;
    int line;
    bool mixed_corners; // the latest face's corners do not all have the same lists
} ObjReader;

static bool starts(const char *line, const char *keyword) {
    size_t length = strlen(keyword);
    return strncmp(line, keyword, length) == 0 && (!line[length] || g_ascii_isspace(line[length]));
}

static int list_of(const char *line) {
    return *line != 'v'         ? -1
           : starts(line, "v")  ? OBJ_POSITION
           : starts(line, "vt") ? OBJ_TEXTURE
           : starts(line, "vn") ? OBJ_NORMAL
                                : -1;
}

static bool read_vertex_data(ObjReader *reader, const char *line, GError **error) {
    int list = list_of(line), count = 0;
    if (list < 0)
        return true;
    double numbers[7] = {0};
    for (line += 1 + (list != OBJ_POSITION); count < 7 && source_number(&line, &numbers[count]);)
        count++;
    if (count < (list == OBJ_TEXTURE ? 1 : 3))
        return source_damaged(reader->source, reader->line, error, "this line lacks a number");
    if (list != OBJ_POSITION) {
        vec3s vector =
            XYZ(source_float(numbers[0]), source_float(numbers[1]), source_float(numbers[2]));
        g_array_append_val(reader->lists[list], vector);
        return true;
    }
    ObjPoint point = {.coloured = count >= 6};
    for (int k = 0; k < 3; k++) {
        point.position[k] = count == 4 ? numbers[k] / numbers[3] : numbers[k];
        point.colour[k] = (float)numbers[3 + k];
        reader->brightest =
            point.coloured ? fmaxf(reader->brightest, point.colour[k]) : reader->brightest;
    }
    g_array_append_val(reader->lists[list], point);
    return true;
}

// Gives the index in the list, or -1 if there is none, or -2 if it is wrong.
static int64_t take_index(const ObjReader *reader, ObjList list, const char **text) {
    bool relative = **text == '-';
    const char *start = *text += relative || **text == '+';
    int64_t number = 0;
    for (; g_ascii_isdigit(**text); (*text)++)
        number = MIN(10 * number + (**text - '0'), G_MAXINT);
    // Some programs point at lists that they have not written, or write 0 for none.
    if (list != OBJ_POSITION && (*text == start || number == 0 || reader->lists[list]->len == 0))
        return -1;
    int64_t index = relative ? reader->passed[list] - number : number - 1;
    return number > 0 && index >= 0 && index < reader->lists[list]->len ? index : -2;
}

static uint32_t add_corner(ObjReader *reader, const int64_t indices[OBJ_LISTS]) {
    ObjPoint *point = &g_array_index(reader->lists[OBJ_POSITION], ObjPoint, indices[OBJ_POSITION]);
    ModelMesh *mesh = reader->mesh;
    ModelVertex vertex = WHITE_VERTEX;
    // Faces tend to use points in the order of the file.
    if (!point->used && indices[OBJ_POSITION] + LOOKAHEAD < reader->lists[OBJ_POSITION]->len)
        model_mesh_prefetch(mesh, point[LOOKAHEAD].position);
    point->used = true;
    memcpy(vertex.position, point->position, sizeof vertex.position);
    for (int k = 0; point->coloured && k < 3; k++) // scanners also write them out of 255
        vertex.colour[k] = model_colour_byte(point->colour[k] / (reader->brightest > 2 ? 255 : 1));
    mesh->has_colours |= point->coloured;
    if (indices[OBJ_NORMAL] >= 0) {
        vertex.normal = g_array_index(reader->lists[OBJ_NORMAL], vec3s, indices[OBJ_NORMAL]);
        mesh->has_normals = true;
    }
    if (indices[OBJ_TEXTURE] >= 0) {
        vec3s written = g_array_index(reader->lists[OBJ_TEXTURE], vec3s, indices[OBJ_TEXTURE]);
        vec2s place =
            glms_vec2_add(glms_vec2_mul(XY(written.x, written.y), reader->material->scale),
                          reader->material->offset);
        vertex.texture = XY(place.x, 1 - place.y);
        mesh->has_uvs = true;
    }
    return model_mesh_add_vertex(mesh, &vertex);
}

static bool start_mesh(ObjReader *reader, GError **error) {
    Source *source = reader->source;
    if (!reader->node)
        reader->node = source_add_node(source, source->root, NULL);
    if (!reader->material)
        reader->material = mtl_find(source, reader->materials, "DefaultMaterial");
    reader->mesh = source_add_mesh(source, reader->node, NULL, reader->material->material);
    return source_count(source, 1, 0, error);
}

static bool read_element(ObjReader *reader, const char *line, GError **error) {
    if (!reader->mesh && !start_mesh(reader, error))
        return false;
    g_array_set_size(reader->corners, 0);
    unsigned all = ~0u, any = 0;
    for (const char *at = line + 1; *(at += strspn(at, " \t")) && *at != '#';) {
        int64_t indices[OBJ_LISTS] = {take_index(reader, OBJ_POSITION, &at), -1, -1};
        unsigned written = 0;
        for (int list = OBJ_TEXTURE; list < OBJ_LISTS && *at == '/'; list++) {
            const char *start = ++at;
            indices[list] = take_index(reader, list, &at);
            written |= (at > start ? 3u : 1u) << 2 * list;
        }
        if (MIN(indices[0], MIN(indices[1], indices[2])) < -1 || (*at && !strchr(" \t#", *at)))
            return source_damaged(reader->source, reader->line, error,
                                  "a corner names a vertex that is not there");
        all &= written;
        any |= written;
        uint32_t corner = add_corner(reader, indices);
        g_array_append_val(reader->corners, corner);
    }
    reader->mixed_corners = all != any;
    if (*line != 'f')
        g_array_set_size(reader->corners, 0);
    return source_add_polygon(reader->source, reader->mesh, reader->corners, error);
}

static void start_node(ObjReader *reader, const char *name, bool reopens) {
    ModelNode *node = reopens ? g_hash_table_lookup(reader->nodes, name) : NULL;
    if (!node)
        node = source_add_node(reader->source, reader->source->root, name);
    if (!g_hash_table_contains(reader->nodes, name))
        g_hash_table_insert(reader->nodes, (gpointer)node->name, node);
    if (node != reader->node)
        reader->mesh = NULL;
    reader->node = node;
}

static bool read_statement(ObjReader *reader, const char *line, GError **error) {
    if (list_of(line) >= 0) {
        reader->passed[list_of(line)]++;
        return true;
    }
    if (starts(line, "f") || starts(line, "l") || starts(line, "p"))
        return read_element(reader, line, error);
    const char *rest = line + strcspn(line, " \t");
    rest += strspn(rest, " \t");
    if (starts(line, "o") && *rest) { // an object's name is one word
        g_autofree char *name = g_strndup(rest, strcspn(rest, " \t"));
        start_node(reader, name, true);
    } else if (starts(line, "g") && strcmp(rest, reader->group) != 0) {
        start_node(reader, reader->group = rest, false);
    } else if (starts(line, "usemtl") && *rest) {
        reader->material = mtl_find(reader->source, reader->materials, rest);
        if (reader->mesh && reader->mesh->material != reader->material->material)
            reader->mesh = NULL;
    } else if (starts(line, "mtllib")) { // faces that name no material take the file's last
        return mtl_read(reader->source, rest, reader->materials, &reader->material, error);
    } else if (starts(line, "surf") || starts(line, "curv")) {
        source_omit(reader->source, "free-form curves and surfaces");
    }
    return true;
}

// Trims each line, and ends it with a zero unless a backslash continues it. Gives the text's new
// end.
static const char *split_lines(char *text) {
    char *to = text;
    for (const char *line = text; *line;) {
        size_t length = strcspn(line, "\n"), kept = length;
        const char *next = line + length + (line[length] != '\0');
        while (kept > 0 && g_ascii_isspace(line[kept - 1]))
            kept--;
        to = (char *)memmove(to, line, kept) + kept;
        if (kept > 0 && to[-1] == '\\' && *next)
            to[-1] = ' ';
        else
            *to++ = '\0';
        line = next;
    }
    return to;
}

static bool read_lines(ObjReader *reader, const char *text, const char *end,
                       bool (*read)(ObjReader *reader, const char *line, GError **error),
                       GError **error) {
    reader->line = 0;
    for (const char *line = text; line < end; line += strlen(line) + 1) {
        reader->line++;
        if (!read(reader, line + strspn(line, " \t"), error))
            return false;
    }
    return true;
}

// OBJ has no end mark. A file that stops within a line was cut, unless all else looks finished.
static bool looks_finished(const ObjReader *reader, const char *last) {
    if (*last && strchr("vogu", *last))
        return false;
    if (*last == 'f' && (!starts(last, "f") || reader->corners->len < 3 || reader->mixed_corners))
        return false;
    for (guint i = 0; i < reader->lists[OBJ_POSITION]->len; i++)
        if (!g_array_index(reader->lists[OBJ_POSITION], ObjPoint, i).used)
            return false;
    return true;
}

bool obj_read(Source *source, GBytes *bytes, GError **error) {
    g_autofree char *text = source_decode(bytes, source->path, error);
    if (!text)
        return false;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GHashTable) materials = g_hash_table_new(g_str_hash, g_str_equal),
                          nodes = g_hash_table_new(g_str_hash, g_str_equal);
    ObjReader reader = {source,
                        {arena_list(arena, sizeof(ObjPoint)), arena_list(arena, sizeof(vec3s)),
                         arena_list(arena, sizeof(vec3s))},
                        .materials = materials,
                        .nodes = nodes,
                        .group = "",
                        .corners = arena_list(arena, sizeof(uint32_t))};
    source->decimal = true;
    char *last = strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
    bool unended = *g_strstrip(last);
    const char *end = split_lines(text);
    // Faces may come before their vertices.
    if (!read_lines(&reader, text, end, read_vertex_data, error) ||
        !read_lines(&reader, text, end, read_statement, error))
        return false;
    for (last = (char *)end - 1; unended && last > text && last[-1];)
        last--;
    return !unended || looks_finished(&reader, last) ||
           source_cut_short((Location){source->path, reader.line},
                            "this line stops short (if it is whole, end it with a line break)",
                            error);
}
