// Legacy VTK files, up to version 5.1.
#include "base/text.h"
#include "scenarios/particles/format.h"
#include "scenarios/vtk/data_set.h"

#include <string.h>

static const char SIGNATURE[] = "# vtk DataFile";

typedef struct {
    VtkCursor cursor;
    VtkDataSet *data;
    VtkPiece *piece;
    VtkRole role;   // of the arrays to come
    int64_t tuples; // in the current POINT_DATA or CELL_DATA; -1 before
} Parse;

// The block after an array ends at a blank line, but a component's name may be blank too.
static void pass_metadata(VtkCursor *cursor, int64_t components) {
    if (!vtk_take(cursor, "METADATA"))
        return;
    vtk_end_line(cursor);
    int64_t names = vtk_take(cursor, "COMPONENT_NAMES") ? 1 + components : 0;
    for (; names > 0 && cursor->at < cursor->end; names--)
        vtk_end_line(cursor);
    while (!vtk_end_line(cursor))
        continue;
}

// Keeps it if it has a name, and numbers.
static bool read_array(Parse *parse, const char *name, const VtkType *type, int64_t components,
                       int64_t tuples, GError **error) {
    VtkArray array = {NULL, parse->role, type, (int)components, tuples};
    if (!type || !vtk_pass_values(&parse->cursor, type, components * tuples, &array.first, error))
        return false;
    pass_metadata(&parse->cursor, components);
    if (!name || type->size == 0 || components > MOST_COLUMNS)
        return true;
    g_autofree char *plain = g_uri_unescape_string(name, NULL);
    array.name = arena_take(parse->data->arena, g_utf8_make_valid(plain ? plain : name, -1));
    g_array_append_val(parse->piece->arrays, array);
    return true;
}

// For arrays that have no place in POINT_DATA or CELL_DATA.
static bool read_geometry(Parse *parse, VtkRole role, const VtkType *type, int64_t tuples,
                          GError **error) {
    VtkRole earlier = parse->role;
    parse->role = role;
    bool read = read_array(parse, "", type, role == VTK_POSITIONS ? 3 : 1, tuples, error);
    parse->role = earlier;
    return read;
}

static bool read_numbers(VtkCursor *cursor, double *numbers, int count, GError **error) {
    for (int i = 0; i < count; i++)
        if (!text_to_number(vtk_word(cursor).text, &numbers[i]))
            return fail_input(error, cursor->where,
                              "this heading needs %d numbers. Write the file again.", count);
    return true;
}

static bool read_extent(Parse *parse, bool dimensions, GError **error) {
    double given[6], *extent = parse->piece->extent, points = 1;
    if (!read_numbers(&parse->cursor, given, dimensions ? 3 : 6, error))
        return false;
    for (size_t axis = 0; axis < 3; axis++) {
        extent[2 * axis] = dimensions ? 0 : given[2 * axis];
        extent[2 * axis + 1] = dimensions ? given[axis] - 1 : given[2 * axis + 1];
        points *= CLAMP(extent[2 * axis + 1] - extent[2 * axis] + 1, 0, 1e6);
    }
    memcpy(parse->data->extent, extent, sizeof given);
    if (parse->data->grid)
        parse->piece->points = (int64_t)points;
    return true;
}

static bool read_points(Parse *parse, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    VtkWord word = vtk_word(cursor);
    int count = 0;
    if (parse->piece->points >= 0)
        return fail_input(error, cursor->where, "POINTS comes twice. Keep one data set a file.");
    if (!reader_count(word.text, cursor->where, &count, error))
        return false;
    parse->piece->points = count;
    const VtkType *type = vtk_type(cursor, error);
    if (type && type->size == 0)
        return fail_input(error, cursor->where, "POINTS must be numbers. Write them as float.");
    return read_geometry(parse, VTK_POSITIONS, type, count, error);
}

// From version 5 on, a list of cells is two arrays.
static bool pass_cells(Parse *parse, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    int64_t count = 0, size = 0;
    if (!vtk_count(cursor, &count, error) || !vtk_count(cursor, &size, error))
        return false;
    if (!vtk_take(cursor, "OFFSETS"))
        return read_array(parse, NULL, vtk_type_named("int"), 1, size, error);
    if (!read_array(parse, NULL, vtk_type(cursor, error), 1, count, error))
        return false;
    vtk_take(cursor, "CONNECTIVITY");
    return read_array(parse, NULL, vtk_type(cursor, error), 1, size, error);
}

static bool start_data(Parse *parse, bool of_points, GError **error) {
    parse->role = of_points ? VTK_OF_POINTS : VTK_OF_CELLS;
    if (!vtk_count(&parse->cursor, &parse->tuples, error))
        return false;
    return !of_points || parse->tuples == parse->piece->points ||
           fail_input(error, parse->cursor.where,
                      "POINT_DATA and %s have different counts. Write the file again.",
                      parse->data->grid ? "DIMENSIONS" : "POINTS");
}

static bool read_field(Parse *parse, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    int64_t arrays = 0, components = 0, tuples = 0;
    vtk_word(cursor);
    if (!vtk_count(cursor, &arrays, error))
        return false;
    for (; arrays > 0; arrays--) {
        VtkWord name = vtk_word(cursor);
        if (vtk_word_is(name, "NULL_ARRAY"))
            continue;
        if (!vtk_count(cursor, &components, error) || !vtk_count(cursor, &tuples, error))
            return false;
        bool column = tuples == parse->tuples;
        if (!read_array(parse, column ? name.text : NULL, vtk_type(cursor, error), components,
                        tuples, error))
            return false;
    }
    return true;
}

// Colours are bytes in a binary file, and fractions in text.
static const VtkType *colour_type(const VtkCursor *cursor) {
    return vtk_type_named(cursor->binary ? "unsigned_char" : "float");
}

static bool read_scalars(Parse *parse, const char *name, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    int64_t components = 1;
    const VtkType *type = vtk_type(cursor, error);
    VtkCursor ahead = *cursor;
    if (!type || (!vtk_end_line(&ahead) &&
                  !vtk_take(&(VtkCursor){cursor->at, cursor->end}, "LOOKUP_TABLE") &&
                  !vtk_count(cursor, &components, error)))
        return false;
    if (vtk_take(cursor, "LOOKUP_TABLE"))
        vtk_word(cursor);
    GArray *arrays = parse->piece->arrays;
    guint place = arrays->len;
    if (!read_array(parse, name, type, components, parse->tuples, error))
        return false;
    if (place < arrays->len)
        g_array_index(arrays, VtkArray, place).active = true;
    return true;
}

static bool read_attribute(Parse *parse, VtkWord keyword, GError **error) {
    static const struct {
        const char *keyword;
        int components;
    } fixed[] = {{"VECTORS", 3},    {"NORMALS", 3},      {"TENSORS", 9},   {"TENSORS6", 6},
                 {"GLOBAL_IDS", 1}, {"PEDIGREE_IDS", 1}, {"EDGE_FLAGS", 1}};
    VtkCursor *cursor = &parse->cursor;
    Location where = cursor->where;
    VtkWord word = vtk_word(cursor);
    const char *name = word.text;
    int64_t count = 0, tuples = parse->tuples;
    if (!*word.text)
        return reader_cut_short(where, "it ends inside a heading", error);
    for (size_t i = 0; tuples >= 0 && i < G_N_ELEMENTS(fixed); i++)
        if (vtk_word_is(keyword, fixed[i].keyword))
            return read_array(parse, name, vtk_type(cursor, error), fixed[i].components, tuples,
                              error);
    if (tuples >= 0 && vtk_word_is(keyword, "SCALARS"))
        return read_scalars(parse, name, error);
    if (tuples >= 0 && vtk_word_is(keyword, "TEXTURE_COORDINATES"))
        return vtk_count(cursor, &count, error) &&
               read_array(parse, name, vtk_type(cursor, error), count, tuples, error);
    if (tuples >= 0 && vtk_word_is(keyword, "COLOR_SCALARS"))
        return vtk_count(cursor, &count, error) &&
               read_array(parse, name, colour_type(cursor), count, tuples, error);
    if (vtk_word_is(keyword, "LOOKUP_TABLE"))
        return vtk_count(cursor, &count, error) &&
               read_array(parse, NULL, colour_type(cursor), 4, count, error);
    return fail_input(error, where,
                      "\"%s\" is not a keyword that can come here. Check the count of the section "
                      "before it.",
                      word_excerpt(keyword.text).text);
}

static bool read_section(Parse *parse, VtkWord keyword, GError **error) {
    static const char *const cells[] = {"CELLS", "VERTICES", "LINES", "POLYGONS",
                                        "TRIANGLE_STRIPS"};
    VtkCursor *cursor = &parse->cursor;
    int64_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++)
        if (vtk_word_is(keyword, cells[i]))
            return pass_cells(parse, error);
    if (vtk_word_is(keyword, "POINTS"))
        return read_points(parse, error);
    if (vtk_word_is(keyword, "CELL_TYPES"))
        return vtk_count(cursor, &count, error) &&
               read_array(parse, NULL, vtk_type_named("int"), 1, count, error);
    if (vtk_word_is(keyword, "DIMENSIONS") || vtk_word_is(keyword, "EXTENT"))
        return read_extent(parse, vtk_word_is(keyword, "DIMENSIONS"), error);
    if (vtk_word_is(keyword, "SPACING") || vtk_word_is(keyword, "ASPECT_RATIO"))
        return read_numbers(cursor, parse->data->spacing, 3, error);
    if (vtk_word_is(keyword, "ORIGIN"))
        return read_numbers(cursor, (double[3]){0}, 3, error);
    if (vtk_word_is(keyword, "DIRECTION"))
        return read_numbers(cursor, parse->data->direction, 9, error);
    if (g_ascii_strcasecmp(keyword.text + 1, "_COORDINATES") == 0)
        return vtk_count(cursor, &count, error) &&
               read_geometry(parse, VTK_COORDINATES, vtk_type(cursor, error), count, error);
    if (vtk_word_is(keyword, "POINT_DATA") || vtk_word_is(keyword, "CELL_DATA"))
        return start_data(parse, vtk_word_is(keyword, "POINT_DATA"), error);
    if (vtk_word_is(keyword, "FIELD"))
        return read_field(parse, error);
    return read_attribute(parse, keyword, error);
}

// Passes over the version and the title, and the word that says how values are written.
static bool pass_preamble(VtkCursor *cursor) {
    size_t length = strlen(SIGNATURE);
    if ((size_t)(cursor->end - cursor->at) < length ||
        g_ascii_strncasecmp(cursor->at, SIGNATURE, length) != 0)
        return false;
    vtk_end_line(cursor);
    vtk_end_line(cursor);
    return vtk_take(cursor, cursor->binary ? "BINARY" : "ASCII");
}

static bool read_sections(Parse *parse, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    bool named = vtk_take(cursor, "DATASET");
    parse->data->grid =
        vtk_take(cursor, "STRUCTURED_POINTS") || vtk_take(cursor, "RECTILINEAR_GRID");
    if (!named || !(parse->data->grid || vtk_take(cursor, "POLYDATA") ||
                    vtk_take(cursor, "UNSTRUCTURED_GRID") || vtk_take(cursor, "STRUCTURED_GRID")))
        return fail_input(error, cursor->where,
                          "this is no data set with POINTS, and no grid. Save it as POLYDATA, "
                          "UNSTRUCTURED_GRID or STRUCTURED_POINTS.");
    for (VtkWord word = vtk_word(cursor); *word.text; word = vtk_word(cursor))
        if (!read_section(parse, word, error))
            return false;
    return parse->piece->points >= 0 ||
           reader_cut_short(cursor->where,
                            parse->data->grid ? "it has no DIMENSIONS" : "it has no POINTS", error);
}

bool vtk_parse_legacy(VtkDataSet *data, const char *bytes, size_t size, GError **error) {
    const char *path = data->where.file;
    VtkCursor cursor = {bytes, bytes + size, true, data->where};
    if (!pass_preamble(&cursor)) {
        const char *text = arena_take(data->arena, text_file_decode(bytes, size, path, error));
        if (!text)
            return false;
        cursor = (VtkCursor){text, text + strlen(text), false, {path, 1}};
        if (!pass_preamble(&cursor))
            return fail_input(error, cursor.where,
                              "a legacy VTK file starts with \"%s\", a title, and ASCII or BINARY. "
                              "Save it in the legacy format.",
                              SIGNATURE);
    }
    Parse parse = {cursor, data, vtk_add_piece(data), VTK_OF_CELLS, -1};
    return read_sections(&parse, error);
}
