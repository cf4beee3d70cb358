// Legacy VTK: the POINTS of a data set, with its POINT_DATA as columns. Cells are passed over.
#include "base/io/path.h"
#include "scenarios/particles/format.h"
#include "scenarios/particles/formats/vtk_values.h"

#include <string.h>

static const char SIGNATURE[] = "# vtk DataFile";

typedef struct {
    VtkCursor next; // of its values
    const VtkType *type;
    int first_column, components;
} Array;

typedef struct {
    VtkCursor cursor;
    GArray *arrays; // those with numbers for each point
    GPtrArray *names;
    int64_t points; // -1 until POINTS
    int64_t tuples; // in the current POINT_DATA or CELL_DATA; -1 before
    bool of_points; // which of the two it is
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

// Makes columns of it if it has a name; "" is for the positions.
static bool read_array(Parse *parse, const char *name, const VtkType *type, int64_t components,
                       int64_t tuples, GError **error) {
    Array array = {.type = type, .first_column = (int)parse->names->len, (int)components};
    if (!type || !vtk_pass_values(&parse->cursor, type, components * tuples, &array.next, error))
        return false;
    pass_metadata(&parse->cursor, components);
    if (!name || type->size == 0 || parse->names->len + components > MOST_COLUMNS)
        return true;
    g_array_append_val(parse->arrays, array);
    g_autofree char *plain = g_uri_unescape_string(name, NULL);
    g_autofree char *valid = g_utf8_make_valid(plain ? plain : name, -1);
    for (const char *axis = "xyz"; !*name && *axis; axis++)
        g_ptr_array_add(parse->names, g_strndup(axis, 1));
    if (*name)
        layout_name_components(parse->names, valid, (int)components);
    return true;
}

static bool read_points(Parse *parse, GError **error) {
    VtkCursor *cursor = &parse->cursor;
    VtkWord word = vtk_word(cursor);
    int count = 0;
    if (parse->points >= 0)
        return fail_input(error, cursor->where, "POINTS comes twice. Keep one data set a file.");
    if (!reader_count(word.text, cursor->where, &count, error))
        return false;
    parse->points = count;
    const VtkType *type = vtk_type(cursor, error);
    if (type && type->size == 0)
        return fail_input(error, cursor->where, "POINTS must be numbers. Write them as float.");
    return read_array(parse, "", type, 3, count, error);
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
    parse->of_points = of_points;
    if (!vtk_count(&parse->cursor, &parse->tuples, error))
        return false;
    return !of_points || parse->tuples == parse->points ||
           fail_input(error, parse->cursor.where,
                      "POINT_DATA and POINTS have different counts. Write the file again.");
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
        bool column = parse->of_points && tuples == parse->points;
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
    return read_array(parse, name, type, components, parse->tuples, error);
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
    const char *name = parse->of_points ? word.text : NULL;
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
    if (vtk_word_is(keyword, "DIMENSIONS") || vtk_word_is(keyword, "EXTENT")) {
        for (int words = vtk_word_is(keyword, "EXTENT") ? 6 : 3; words > 0; words--)
            vtk_word(cursor);
        return true;
    }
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
    if (!vtk_take(cursor, "DATASET") ||
        !(vtk_take(cursor, "POLYDATA") || vtk_take(cursor, "UNSTRUCTURED_GRID") ||
          vtk_take(cursor, "STRUCTURED_GRID")))
        return fail_input(error, cursor->where,
                          "this is no data set with POINTS. Save it as POLYDATA or "
                          "UNSTRUCTURED_GRID.");
    for (VtkWord word = vtk_word(cursor); *word.text; word = vtk_word(cursor))
        if (!read_section(parse, word, error))
            return false;
    return parse->points >= 0 || reader_cut_short(cursor->where, "it has no POINTS", error);
}

static bool fill(Parse *parse, Cloud *cloud, GError **error) {
    g_autofree double *numbers = g_new0(double, parse->names->len);
    g_ptr_array_add(parse->names, NULL);
    ColumnLayout layout = layout_start(cloud, (char **)g_ptr_array_steal(parse->names, NULL));
    Array *arrays = (Array *)parse->arrays->data;
    int used = 0;
    for (guint i = 0; i < parse->arrays->len; i++)
        for (int part = 0; part < arrays[i].components; part++)
            if (layout_uses(&layout, arrays[i].first_column + part)) {
                arrays[used++] = arrays[i];
                break;
            }
    for (int64_t point = 0; point < parse->points; point++) {
        for (Array *array = arrays; array < arrays + used; array++)
            for (int part = 0; part < array->components; part++)
                numbers[array->first_column + part] = vtk_value(&array->next, array->type);
        if (!layout_add_row(&layout, &(ParticleRow){arrays->next.where, .numbers = numbers}, error))
            return false;
    }
    return true;
}

static GBytes *load(const ParticleReader *reader, GError **error) {
    g_autoptr(GBytes) bytes =
        reader->bytes ? g_bytes_ref(reader->bytes) : path_contents(reader->path, "the file", error);
    if (!bytes || g_bytes_get_size(bytes) < G_MAXINT)
        return g_steal_pointer(&bytes);
    fail_input(error, IN_FILE(reader->path),
               "this file passes the limit of 2 GiB. Save it as binary, with fewer arrays.");
    return NULL;
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    reader->ended = reader->steps_read > 0;
    if (reader->ended || !cloud)
        return true;
    g_autoptr(GBytes) bytes = load(reader, error);
    if (!bytes)
        return false;
    gsize size = g_bytes_get_size(bytes);
    const char *data = size ? g_bytes_get_data(bytes, NULL) : "";
    VtkCursor cursor = {data, data + size, true, IN_FILE(reader->path)};
    g_autofree char *text = NULL;
    if (!pass_preamble(&cursor)) {
        if (!(text = text_file_decode(data, size, reader->path, error)))
            return false;
        cursor = (VtkCursor){text, text + strlen(text), false, {reader->path, 1}};
        if (!pass_preamble(&cursor))
            return fail_input(error, cursor.where,
                              "a legacy VTK file starts with \"%s\", a title, and ASCII or BINARY. "
                              "Save it in the legacy format.",
                              SIGNATURE);
    }
    g_autoptr(GArray) arrays = g_array_new(FALSE, FALSE, sizeof(Array));
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    Parse parse = {cursor, arrays, names, -1, -1};
    return read_sections(&parse, error) && fill(&parse, cloud, error);
}

const ParticleFormat vtk_format = {"legacy VTK", {"vtk"}, SIGNATURE, false, read_step};
