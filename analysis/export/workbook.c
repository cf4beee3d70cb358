#include "analysis/export/workbook.h"

#include "analysis/export/archive.h"

#include <glib.h>

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define SCHEMAS "http://schemas.openxmlformats.org/"
#define SPREADSHEET "xmlns=\"" SCHEMAS "spreadsheetml/2006/main\""
#define RELATIONSHIPS XML "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\">"
#define RELATION SCHEMAS "officeDocument/2006/relationships"
#define CONTENT "application/vnd.openxmlformats-"

enum {
    MOST_ROWS = 1048576,
    MOST_COLUMNS = 16384,
};

struct Workbook {
    Archive *archive;
    GString *row;
    GString *sheets, *relations, *types; // an element for each sheet
    int sheet_count, row_count, column_count;
    bool too_large;
};

Workbook *workbook_begin(FILE *stream) {
    Workbook *workbook = g_new(Workbook, 1);
    *workbook = (Workbook){archive_begin(stream), g_string_new(NULL), g_string_new(NULL),
                           g_string_new(NULL), g_string_new(NULL)};
    return workbook;
}

static void end_sheet(Workbook *workbook) {
    if (workbook->sheet_count > 0)
        archive_write(workbook->archive, "</sheetData></worksheet>");
}

void workbook_add_sheet(Workbook *workbook, const char *name) {
    end_sheet(workbook);
    int number = ++workbook->sheet_count;
    workbook->row_count = 0;
    g_autofree char *path = g_strdup_printf("xl/worksheets/sheet%d.xml", number);
    g_string_append_printf(workbook->sheets, "<sheet name=\"%s\" sheetId=\"%d\" r:id=\"rId%d\"/>",
                           name, number, number);
    g_string_append_printf(workbook->relations,
                           "<Relationship Id=\"rId%d\" Type=\"" RELATION "/worksheet\" "
                           "Target=\"worksheets/sheet%d.xml\"/>",
                           number, number);
    g_string_append_printf(workbook->types,
                           "<Override PartName=\"/%s\" ContentType=\"" CONTENT
                           "officedocument.spreadsheetml.worksheet+xml\"/>",
                           path);
    archive_add_entry(workbook->archive, path);
    archive_write(workbook->archive,
                  XML "<worksheet " SPREADSHEET "><sheetViews><sheetView workbookViewId=\"0\">"
                      "<pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" "
                      "state=\"frozen\"/></sheetView></sheetViews>"
                      "<sheetFormatPr defaultColWidth=\"16\" defaultRowHeight=\"15\"/><sheetData>");
}

// Workbooks write what XML cannot hold as _xHHHH_, and so the underscore of such a text too.
static void append_escaped(GString *xml, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *next = valid; *next; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        bool illegal = (character < ' ' && character != '\n' && character != '\t') ||
                       character == 0xfffe || character == 0xffff;
        if (illegal || (character == '_' && next[1] == 'x' && g_ascii_isxdigit(next[2])))
            g_string_append_printf(xml, "_x%04X_", character);
        else if (character == '<' || character == '>' || character == '&')
            g_string_append_printf(xml, "&#%u;", character);
        else
            g_string_append_unichar(xml, character);
    }
}

static void append_column_letters(GString *xml, int column) {
    gssize start = (gssize)xml->len;
    for (; column > 0; column = (column - 1) / 26)
        g_string_insert_c(xml, start, (char)('A' + (column - 1) % 26));
}

void workbook_add_cell(Workbook *workbook, const char *text, bool number) {
    workbook->too_large |= ++workbook->column_count > MOST_COLUMNS;
    if (!*text)
        return;
    GString *row = g_string_append(workbook->row, "<c r=\"");
    append_column_letters(row, workbook->column_count);
    g_string_append_printf(row, "%d\"", workbook->row_count + 1);
    g_string_append(row, number ? "><v>" : " t=\"inlineStr\"><is><t xml:space=\"preserve\">");
    append_escaped(row, text);
    g_string_append(row, number ? "</v></c>" : "</t></is></c>");
}

void workbook_end_row(Workbook *workbook) {
    workbook->too_large |= ++workbook->row_count > MOST_ROWS;
    g_autofree char *row =
        g_strdup_printf("<row r=\"%d\">%s</row>", workbook->row_count, workbook->row->str);
    archive_write(workbook->archive, row);
    g_string_truncate(workbook->row, 0);
    workbook->column_count = 0;
}

// Frees `middle`.
static void add_part(Archive *archive, const char *name, const char *start, GString *middle,
                     const char *end) {
    archive_add_entry(archive, name);
    archive_write(archive, start);
    archive_write(archive, g_string_append(middle, end)->str);
    g_string_free(middle, TRUE);
}

bool workbook_end(Workbook *workbook) {
    Archive *archive = workbook->archive;
    end_sheet(workbook);
    add_part(archive, "xl/workbook.xml",
             XML "<workbook " SPREADSHEET " xmlns:r=\"" RELATION "\">"
                 "<bookViews><workbookView/></bookViews><sheets>",
             workbook->sheets, "</sheets></workbook>");
    add_part(archive, "xl/_rels/workbook.xml.rels", RELATIONSHIPS, workbook->relations,
             "</Relationships>");
    add_part(archive, "_rels/.rels", RELATIONSHIPS,
             g_string_new("<Relationship Id=\"rId1\" Type=\"" RELATION "/officeDocument\" "
                          "Target=\"xl/workbook.xml\"/>"),
             "</Relationships>");
    add_part(archive, "[Content_Types].xml",
             XML "<Types xmlns=\"" SCHEMAS "package/2006/content-types\">"
                 "<Default Extension=\"rels\" ContentType=\"" CONTENT
                 "package.relationships+xml\"/>"
                 "<Default Extension=\"xml\" ContentType=\"application/xml\"/>"
                 "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" CONTENT
                 "officedocument.spreadsheetml.sheet.main+xml\"/>",
             workbook->types, "</Types>");
    bool fits = archive_end(archive) && !workbook->too_large;
    g_string_free(workbook->row, TRUE);
    g_free(workbook);
    return fits;
}

bool workbook_is_own(const char *path) {
    return archive_is_own(path, "xl/worksheets/sheet1.xml");
}
