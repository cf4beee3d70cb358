#include "base/csv/xlsx.h"

#include "base/io/text_file.h"
#include "base/io/xml.h"
#include "base/io/zip.h"
#include "base/text.h"

enum {
    LARGEST_PART = 256 << 20, // bytes of XML, and of the CSV that is made from it
    MOST_ROWS = 1 << 20,      // these two are the format's own limits
    MOST_SHEET_COLUMNS = 1 << 14,
};

typedef struct {
    const void *bytes;
    size_t size;
    Location where;
    char *sheet_id, *sheet_part, *strings_part;
    GPtrArray *strings;
    GString *text; // of the cell or the shared string at hand
    GString *csv;
    char type[12];
    bool in_rows, in_text, in_phonetics, has_formula, has_value;
    int row, column, commas; // the first two count from 1
} XlsxReading;

static void clear_reading(XlsxReading *reading) {
    g_free(reading->sheet_id);
    g_free(reading->sheet_part);
    g_free(reading->strings_part);
    g_ptr_array_unref(reading->strings);
    g_string_free(reading->text, TRUE);
    g_string_free(reading->csv, TRUE);
}

static bool damaged(const XlsxReading *reading, GError **error) {
    return fail_input(error, reading->where,
                      "this workbook is damaged. Save it again, or as CSV UTF-8.");
}

static void take_relationship(XlsxReading *reading, XmlAttributes attributes) {
    const char *target = xml_attribute(attributes, "Target", "");
    char **part = g_strcmp0(xml_attribute(attributes, "Id", ""), reading->sheet_id) == 0
                      ? &reading->sheet_part
                  : g_str_has_suffix(xml_attribute(attributes, "Type", ""), "/sharedStrings")
                      ? &reading->strings_part
                      : NULL;
    if (part && !*part)
        *part = *target == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL);
}

// Empty rows and cells are not stored. One without a place follows the last.
static bool start_row(XlsxReading *reading, const char *place, GError **error) {
    gint64 row = place ? g_ascii_strtoll(place, NULL, 10) : reading->row + 1;
    if (row <= reading->row || row > MOST_ROWS)
        return damaged(reading, error);
    for (; reading->row < row; reading->row++)
        g_string_append(reading->csv, reading->row ? "\n" : "");
    reading->column = reading->commas = 0;
    return true;
}

static bool start_cell(XlsxReading *reading, XmlAttributes attributes, GError **error) {
    int column = 0;
    for (const char *place = xml_attribute(attributes, "r", "");
         g_ascii_isalpha(*place) && column <= MOST_SHEET_COLUMNS; place++)
        column = 26 * column + g_ascii_toupper(*place) - 'A' + 1;
    column = column ? column : reading->column + 1;
    if (column <= reading->column || column > MOST_SHEET_COLUMNS)
        return damaged(reading, error);
    reading->column = column;
    g_strlcpy(reading->type, xml_attribute(attributes, "t", "n"), sizeof reading->type);
    reading->has_formula = reading->has_value = false;
    g_string_truncate(reading->text, 0);
    return true;
}

static void start_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *name,
                          const char **names, const char **values, void *data, GError **error) {
    XlsxReading *reading = data;
    XmlAttributes attributes = {names, values};
    reading->in_text = xml_is(name, "v") || (xml_is(name, "t") && !reading->in_phonetics);
    reading->has_value |= reading->in_text;
    reading->has_formula |= xml_is(name, "f");
    reading->in_phonetics |= xml_is(name, "rPh");
    reading->in_rows |= xml_is(name, "sheetData");
    if (xml_is(name, "c"))
        start_cell(reading, attributes, error);
    else if (xml_is(name, "row") && reading->in_rows)
        start_row(reading, xml_attribute(attributes, "r", NULL), error);
    else if (xml_is(name, "si"))
        g_string_truncate(reading->text, 0);
    else if (xml_is(name, "Relationship"))
        take_relationship(reading, attributes);
    else if (xml_is(name, "sheet") && !reading->sheet_id &&
             g_str_equal(xml_attribute(attributes, "state", "visible"), "visible"))
        reading->sheet_id = g_strdup(xml_attribute(attributes, "id", ""));
}

// A character that XML cannot hold is written like _x000D_. Gives 0 for any other text.
static gunichar escaped_character(const char *text) {
    if (text[0] != '_' || text[1] != 'x')
        return 0;
    gunichar code = 0;
    for (int i = 2; i < 6; i++) {
        if (!g_ascii_isxdigit(text[i]))
            return 0;
        code = 16 * code + g_ascii_xdigit_value(text[i]);
    }
    return text[6] == '_' && g_unichar_validate(code) ? code : 0;
}

static void append_quoted(GString *csv, const char *text) {
    g_string_append_c(csv, '"');
    for (; *text; text++) {
        gunichar code = escaped_character(text);
        if (code == '"' || *text == '"')
            g_string_append_c(csv, '"');
        if (code)
            g_string_append_unichar(csv, code);
        else
            g_string_append_c(csv, *text);
        text += code ? 6 : 0;
    }
    g_string_append_c(csv, '"');
}

static bool end_cell(XlsxReading *reading, GError **error) {
    const char *text = reading->text->str, *type = reading->type;
    if (reading->has_formula && !*text && !(reading->has_value && g_str_equal(type, "str")))
        return fail_input(error, (Location){reading->where.file, reading->row},
                          "the formula in column %d was saved without its result. Open the "
                          "workbook in a spreadsheet program, and save it again.",
                          reading->column);
    if (!*text)
        return true;
    double number = 0;
    NumberText shown;
    guint64 index = g_ascii_strtoull(text, NULL, 10);
    if (g_str_equal(type, "s")) {
        if (index >= reading->strings->len)
            return damaged(reading, error);
        text = reading->strings->pdata[index];
    } else if (g_str_equal(type, "b")) {
        text = index || g_str_equal(text, "true") ? "TRUE" : "FALSE";
    } else if (g_str_equal(type, "n") && text_to_number(text, &number)) {
        shown = number_text(number); // what was typed as 0.1 is stored as 0.10000000000000001
        text = shown.text;
    }
    for (; reading->commas < reading->column - 1; reading->commas++)
        g_string_append_c(reading->csv, ',');
    append_quoted(reading->csv, text);
    return reading->csv->len <= LARGEST_PART ||
           fail_input(error, reading->where,
                      "the sheet passes the limit of %d MiB. Save it as CSV.", LARGEST_PART >> 20);
}

static void end_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *name, void *data,
                        GError **error) {
    XlsxReading *reading = data;
    reading->in_text = false;
    reading->in_rows &= !xml_is(name, "sheetData");
    reading->in_phonetics &= !xml_is(name, "rPh");
    if (xml_is(name, "c"))
        end_cell(reading, error);
    else if (xml_is(name, "si"))
        g_ptr_array_add(reading->strings, g_strdup(reading->text->str));
}

static void take_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize size,
                      void *data, G_GNUC_UNUSED GError **error) {
    XlsxReading *reading = data;
    if (reading->in_text)
        g_string_append_len(reading->text, text, (gssize)size);
}

static bool parse_text(XlsxReading *reading, GBytes *part, GError **error) {
    static const GMarkupParser parser = {start_element, end_element, take_text};
    g_autofree char *text =
        text_file_decode(g_bytes_get_data(part, NULL), g_bytes_get_size(part), "", NULL);
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, reading, NULL);
    return text && g_markup_parse_context_parse(context, text, -1, error) &&
           g_markup_parse_context_end_parse(context, error);
}

// One that is `optional` may be missing.
static bool read_part(XlsxReading *reading, const char *member, bool optional, GError **error) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(GBytes) part = member ? zip_member(reading->bytes, reading->size, member,
                                                 LARGEST_PART, reading->where.file, &cause)
                                    : NULL;
    if (!part && !cause)
        return optional ||
               fail_input(error, reading->where,
                          "this is a zipped document but no whole .xlsx workbook. Save it as "
                          ".xlsx or as CSV UTF-8.");
    if (part && parse_text(reading, part, &cause))
        return true;
    if (!cause || cause->domain != SIGHTLINE_ERROR)
        return damaged(reading, error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

bool xlsx_is_zipped(const void *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0;
}

GBytes *xlsx_to_csv(const void *bytes, size_t size, const char *name, GError **error) {
    XlsxReading reading = {bytes,
                           size,
                           IN_FILE(name),
                           .strings = g_ptr_array_new_with_free_func(g_free),
                           .text = g_string_new(NULL),
                           .csv = g_string_new(NULL)};
    bool read = read_part(&reading, "xl/workbook.xml", false, error) &&
                read_part(&reading, "xl/_rels/workbook.xml.rels", false, error) &&
                read_part(&reading, reading.strings_part, true, error) &&
                read_part(&reading, reading.sheet_part, false, error);
    GBytes *csv = read ? g_bytes_new(reading.csv->str, reading.csv->len) : NULL;
    clear_reading(&reading);
    return csv;
}
