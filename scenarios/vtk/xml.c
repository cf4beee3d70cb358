// VTK's XML files: ImageData, RectilinearGrid, StructuredGrid, PolyData and UnstructuredGrid.
#include "base/io/xml.h"
#include "base/io/text_file.h"
#include "base/text.h"
#include "scenarios/particles/format.h"
#include "scenarios/vtk/data_set.h"
#include "scenarios/vtk/xml_binary.h"

enum {
    MOST_PIECES = 100000,
    MOST_XML_ARRAYS = 1000000,
    DEEPEST_ELEMENT = 32
};

typedef struct {
    VtkDataSet *data;
    VtkBinary binary; // the file's form, and its appended data
    bool of_vtk;
    VtkPiece *piece;
    int depth, array_count;
    int role;            // a VtkRole within a section whose arrays are kept; otherwise -1
    const char *scalars; // the name of that section's active array
    VtkArray array;      // being read, if it has a type
    int array_depth;
    bool ascii;
    gint64 offset; // in the appended data; -1 if the array holds its values
    GString *text;
    double decoded; // bytes so far
} VtkXml;

// Leaves the numbers as they are if there is no such attribute.
static bool read_numbers(const VtkXml *xml, XmlAttributes attributes, const char *name,
                         double *numbers, int count, GError **error) {
    const char *text = xml_attribute(attributes, name, NULL);
    VtkCursor cursor = {text, text ? text + strlen(text) : NULL};
    for (int i = 0; text && i < count; i++)
        if (!text_to_number(vtk_word(&cursor).text, &numbers[i]))
            return fail_input(error, xml->binary.where, "%s is \"%s\". Give %d number%s.", name,
                              word_excerpt(text).text, count, count == 1 ? "" : "s");
    return true;
}

static bool start_file(VtkXml *xml, XmlAttributes attributes, GError **error) {
    const char *type = xml_attribute(attributes, "type", "");
    const char *compressor = xml_attribute(attributes, "compressor", "");
    int kind = text_index(type, (const char *[]){"ImageData", "RectilinearGrid", "StructuredGrid",
                                                 "PolyData", "UnstructuredGrid", NULL});
    int packing =
        text_index(compressor, (const char *[]){"", "vtkZLibDataCompressor", "vtkLZ4DataCompressor",
                                                "vtkLZMADataCompressor", NULL});
    if (kind < 0 || packing < 0)
        return fail_input(error, xml->binary.where,
                          "a VTK file with \"%s\" cannot be read. Save one data set in a single "
                          ".vti, .vtp or .vtu file.",
                          word_excerpt(kind < 0 ? type : compressor).text);
    xml->of_vtk = true;
    xml->data->grid = kind < 2;
    xml->binary.compressor = (VtkCompressor)packing;
    xml->binary.big_endian = g_str_equal(xml_attribute(attributes, "byte_order", ""), "BigEndian");
    xml->binary.header_width =
        g_str_equal(xml_attribute(attributes, "header_type", ""), "UInt64") ? 8 : 4;
    return true;
}

static bool start_piece(VtkXml *xml, XmlAttributes attributes, GError **error) {
    if (xml->data->pieces->len == MOST_PIECES)
        return fail_input(error, xml->binary.where,
                          "the file passes the limit of %d pieces. Save it as one.", MOST_PIECES);
    VtkPiece *piece = xml->piece = vtk_add_piece(xml->data);
    memcpy(piece->extent, xml->data->extent, sizeof piece->extent);
    if (!read_numbers(xml, attributes, "Extent", piece->extent, 6, error))
        return false;
    double points = vtk_extent_count(piece->extent, false);
    if (!xml->data->grid && !read_numbers(xml, attributes, "NumberOfPoints", &points, 1, error))
        return false;
    int most = xml->data->grid ? G_MAXINT : MOST_PARTICLES;
    if (!(points >= 0 && points <= most))
        return fail_input(error, xml->binary.where,
                          "a count of %.15g passes the limit of %d points. Export a part.", points,
                          most);
    piece->points = (int64_t)points;
    return true;
}

static int64_t count_tuples(const VtkXml *xml) {
    const VtkPiece *piece = xml->piece;
    if (xml->role == VTK_OF_CELLS)
        return piece->points ? (int64_t)vtk_extent_count(piece->extent, true) : 0;
    if (xml->role != VTK_COORDINATES || piece->points == 0)
        return piece->points;
    size_t axis = 0;
    for (guint i = 0; i < piece->arrays->len; i++)
        axis += g_array_index(piece->arrays, VtkArray, i).role == VTK_COORDINATES;
    return axis < 3 ? (int64_t)(piece->extent[2 * axis + 1] - piece->extent[2 * axis] + 1) : 0;
}

static bool start_array(VtkXml *xml, XmlAttributes attributes, GError **error) {
    const char *name = xml_attribute(attributes, "Name", "");
    const char *format = xml_attribute(attributes, "format", "ascii");
    g_autofree char *type = g_strconcat("vtktype", xml_attribute(attributes, "type", ""), NULL);
    double components = 1, offset = 0;
    if (*xml_attribute(attributes, "NumberOfComponents", "") &&
        !read_numbers(xml, attributes, "NumberOfComponents", &components, 1, error))
        return false;
    if (!read_numbers(xml, attributes, "offset", &offset, 1, error))
        return false;
    if (components < 1 || components > MOST_COLUMNS || ++xml->array_count > MOST_XML_ARRAYS)
        return fail_input(error, xml->binary.where,
                          "the file passes the limit of %d arrays, each of 1 to %d components. "
                          "Save fewer.",
                          MOST_XML_ARRAYS, MOST_COLUMNS);
    // Strings and bits have no such type, and are passed over.
    xml->array = (VtkArray){arena_copy(xml->data->arena, name),
                            (VtkRole)xml->role,
                            vtk_type_named(type),
                            (int)components,
                            count_tuples(xml),
                            g_strcmp0(name, xml->scalars) == 0};
    xml->array_depth = xml->depth;
    xml->ascii = g_str_equal(format, "ascii");
    xml->offset = g_str_equal(format, "appended") ? (gint64)CLAMP(offset, 0, G_MAXINT) : -1;
    g_string_truncate(xml->text, 0);
    return true;
}

static bool finish_array(VtkXml *xml, GError **error) {
    VtkArray array = xml->array;
    xml->array.type = NULL;
    int64_t count = array.tuples * array.components;
    if (xml->ascii) {
        const char *text = arena_copy(xml->data->arena, xml->text->str);
        VtkCursor cursor = {text, text + strlen(text), false, xml->binary.where};
        if (!vtk_pass_values(&cursor, array.type, count, &array.first, error))
            return false;
        if (*vtk_word(&cursor).text)
            return fail_input(error, cursor.where,
                              "an array has more values than the file states. Write it again.");
    } else {
        xml->decoded += (double)count * array.type->size;
        if (xml->decoded > G_MAXINT)
            return fail_input(error, xml->binary.where,
                              "the arrays pass the limit of 2 GiB. Save fewer of them.");
        VtkBinary binary = xml->binary;
        if (xml->offset < 0) {
            binary.at = xml->text->str;
            binary.end = binary.at + xml->text->len;
            binary.base64 = true;
        }
        binary.at += CLAMP(xml->offset, 0, binary.end - binary.at);
        size_t size = (size_t)count * array.type->size;
        GBytes *bytes = vtk_binary_read(binary, size, error);
        if (!bytes)
            return false;
        arena_keep(xml->data->arena, bytes, (GDestroyNotify)g_bytes_unref);
        const char *values = size ? g_bytes_get_data(bytes, NULL) : "";
        array.first = (VtkCursor){values, values + size, true, binary.where, !binary.big_endian};
    }
    g_array_append_val(xml->piece->arrays, array);
    return true;
}

// The depths are those of VTKFile, the data set, Piece, a section, and DataArray.
static void start_element(GMarkupParseContext *context, const char *name, const char **names,
                          const char **values, void *data, GError **error) {
    static const char *const sections[] = {"PointData", "CellData", "Points", "Coordinates", NULL};
    VtkXml *xml = data;
    XmlAttributes attributes = {names, values};
    g_markup_parse_context_get_position(context, &xml->binary.where.line, NULL);
    int depth = ++xml->depth;
    if (depth > DEEPEST_ELEMENT || (depth == 1 && !g_str_equal(name, "VTKFile"))) {
        fail_input(error, xml->binary.where,
                   "this XML is no VTK file. Check that it is the right file.");
    } else if (depth == 1) {
        start_file(xml, attributes, error);
    } else if (depth == 2) {
        xml->piece = NULL;
        if (read_numbers(xml, attributes, "WholeExtent", xml->data->extent, 6, error) &&
            read_numbers(xml, attributes, "Spacing", xml->data->spacing, 3, error))
            read_numbers(xml, attributes, "Direction", xml->data->direction, 9, error);
    } else if (depth == 3) {
        xml->piece = NULL;
        if (g_str_equal(name, "Piece"))
            start_piece(xml, attributes, error);
    } else if (depth == 4) {
        xml->role = xml->piece ? text_index(name, sections) : -1;
        if (!xml->data->grid && (xml->role == VTK_OF_CELLS || xml->role == VTK_COORDINATES))
            xml->role = -1;
        xml->scalars = arena_copy(xml->data->arena, xml_attribute(attributes, "Scalars", "\n"));
    } else if (depth == 5 && xml->role >= 0 && g_str_has_suffix(name, "Array")) {
        start_array(xml, attributes, error);
    }
}

static void end_element(G_GNUC_UNUSED GMarkupParseContext *context, G_GNUC_UNUSED const char *name,
                        void *data, GError **error) {
    VtkXml *xml = data;
    if (xml->depth-- == xml->array_depth && xml->array.type)
        finish_array(xml, error);
}

static void take_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize size,
                      void *data, G_GNUC_UNUSED GError **error) {
    VtkXml *xml = data;
    if (xml->array.type && xml->depth == xml->array_depth)
        g_string_append_len(xml->text, text, (gssize)size);
}

// Raw appended data are no XML, so the parser is given only what comes before them.
static size_t find_appended(VtkBinary *binary, const char *bytes, size_t size) {
    const char *tag = g_strstr_len(bytes, (gssize)size, "<AppendedData");
    const char *close = tag ? memchr(tag, '>', bytes + size - tag) : NULL;
    const char *mark = close ? memchr(close, '_', bytes + size - close) : NULL;
    binary->end = bytes + size;
    binary->at = mark ? mark + 1 : binary->end;
    binary->base64 = mark && g_strstr_len(tag, close - tag, "base64");
    return mark ? (size_t)(tag - bytes) : size;
}

bool vtk_parse_xml(VtkDataSet *data, const char *bytes, size_t size, GError **error) {
    static const GMarkupParser parser = {start_element, end_element, take_text};
    g_autoptr(GString) values = g_string_new(NULL);
    VtkXml xml = {data, {.where = data->where}, .role = -1, .text = values};
    size_t length = find_appended(&xml.binary, bytes, size);
    g_autofree char *text = text_file_decode(bytes, length, data->where.file, error);
    if (!text)
        return false;
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &xml, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_markup_parse_context_parse(context, text, -1, &cause) &&
        (length == size || g_markup_parse_context_parse(context, "</VTKFile>", -1, &cause)) &&
        g_markup_parse_context_end_parse(context, &cause) && xml.of_vtk)
        return true;
    if (!cause || cause->domain != SIGHTLINE_ERROR)
        return fail_input(
            error, xml.binary.where,
            "the XML is truncated or damaged after this line. Copy or write it again.");
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}
