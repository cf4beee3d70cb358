#include "base/csv/table.h"

#include "base/csv/cell_number.h"
#include "base/csv/dialect.h"
#include "base/csv/xlsx.h"
#include "base/io/gzip.h"
#include "base/io/text_file.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LOOKAHEAD = 1 << 18, // bytes from which the dialect is told
    QUOTED_CHARACTERS = 60,
};

// A row takes a byte at least, so line numbers stay within an int.
static const size_t largest_file = G_MAXINT - 2;

struct Table {
    GBytes *sheet; // the text that was made from a workbook; or NULL
    TextStream *stream;
    GString *text;
    size_t offset; // of the next row in the text
    Location where;
    int next_line;
    CsvDialect dialect;
    char **names;
    int column_count;
    CsvRow *row;
    bool row_names;       // each row starts with a cell that the header has no name for
    int first_line;       // of the data
    int *groupable_lines; // for each column, the last with a number such as 1.250; or 0
};

static bool read_more(Table *table, GError **error) {
    g_string_erase(table->text, 0, (gssize)table->offset);
    table->offset = 0;
    if (!text_stream_read(table->stream, table->text, error))
        return false;
    if (text_stream_ended(table->stream))
        g_string_append_c(table->text, '\n');
    return true;
}

static bool refuse_row(const Table *table, CsvResult result, GError **error) {
    if (result == CSV_TOO_LARGE)
        return fail_input(error, table->where,
                          "this row is over the limit of 1 MiB or %d cells. Check that the file is "
                          "CSV and that every opening quote is closed.",
                          CSV_MOST_CELLS);
    return fail_input(error, table->where,
                      "a quote in this row is %s. Put quotes around the whole cell, and double "
                      "those inside it.",
                      result == CSV_UNFINISHED ? "never closed" : "out of place or never closed");
}

// Moves to the next row, empty or not. False at the end, or with the error set.
static bool split_row(Table *table, GError **error) {
    table->where.line = table->next_line;
    for (;;) {
        const char *text = table->text->str + table->offset;
        CsvResult result = csv_row_split(table->row, text, table->dialect.separator);
        if (result == CSV_ROW)
            break;
        table->row->count = 0;
        if (result != CSV_UNFINISHED || text_stream_ended(table->stream))
            return *text && refuse_row(table, result, error);
        if (!read_more(table, error))
            return false;
    }
    table->offset += table->row->size;
    table->next_line += table->sheet ? 1 : table->row->line_count;
    return true;
}

// Splits a row that is still to be read, and moves the offset on. They lie within the lookahead.
static bool peek_row(Table *table, size_t *offset) {
    bool whole =
        csv_row_split(table->row, table->text->str + *offset, table->dialect.separator) == CSV_ROW;
    *offset += whole ? table->row->size : 0;
    return whole && table->row->count > 0;
}

// R's write.table gives its quoted row names no heading. With commas, a surplus cell may also come
// from a decimal comma, so there the names must count 1, 2.
static bool has_row_names(Table *table) {
    size_t offset = table->dialect.header_offset;
    if (table->sheet || table->text->str[offset] != '"' || !peek_row(table, &offset))
        return false;
    int count = table->row->count + 1;
    for (const char *const *name = (const char *const[]){"1", "2", NULL}; *name; name++)
        if (table->text->str[offset] != '"' || !peek_row(table, &offset) ||
            csv_row_extent(table->row) != count ||
            (table->dialect.separator == ',' && strcmp(table->row->cells[0], *name) != 0))
            return false;
    return true;
}

// Qualtrics follows the names with the questions' texts, and mostly with a row of their IDs.
static int count_further_headers(Table *table) {
    int id = MAX(table_find_column(table, "ResponseId"), table_find_column(table, "V1")), count = 0;
    size_t offset = table->offset;
    for (int row = 1, filled = 0; filled < 2 && peek_row(table, &offset); row++) {
        filled += csv_row_extent(table->row) > 0;
        const char *label = table_text(table, id);
        if (g_regex_match_simple("^\\{[\"']ImportId", table_text(table, 0), 0, 0) ||
            (filled == 1 &&
             (g_str_equal(label, "Response ID") || g_str_equal(label, "ResponseID"))))
            count = row;
    }
    return count;
}

static bool read_names(Table *table, GError **error) {
    table->column_count = table->row->count + table->row_names;
    table->names = g_new0(char *, table->column_count + 1);
    table->groupable_lines = g_new0(int, table->column_count);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < table->column_count; i++) {
        char *name = table->names[i] = g_strdup(table_text(table, i - table->row_names));
        if (*name && !g_hash_table_add(seen, name))
            return fail_input(error, table->where,
                              "two columns are named \"%s\". Check that this line is the header, "
                              "and rename one.",
                              name);
    }
    return true;
}

static bool skip_further_headers(Table *table, GError **error) {
    Location header = table->where;
    for (int count = count_further_headers(table); count > 0; count--)
        if (!split_row(table, error))
            return false;
    table->where = header;
    table->first_line = table->next_line;
    table->row->count = 0;
    return true;
}

static bool read_header(Table *table, GError **error) {
    while (table->text->len < LOOKAHEAD && !text_stream_ended(table->stream))
        if (!read_more(table, error))
            return false;
    const char *text = table->text->str;
    if (g_str_has_prefix(text, "<?xml") || g_ascii_strncasecmp(text, "<html", 5) == 0 ||
        g_ascii_strncasecmp(text, "<!doctype", 9) == 0)
        return fail_input(error, table->where,
                          "this file is a web page or an XML workbook. Save it as CSV UTF-8.");
    table->dialect = csv_dialect_detect(text, table->sheet ? ',' : 0, table->row);
    table->dialect.decimal_point |= table->sheet != NULL;
    if (table->dialect.header_line == 0)
        return fail_input(error, table->where,
                          "this file is empty. It needs a row of column names, then the data.");
    table->offset = table->dialect.header_offset;
    table->next_line = table->dialect.header_line;
    table->row_names = has_row_names(table);
    return split_row(table, error) && read_names(table, error) &&
           skip_further_headers(table, error);
}

static Table *table_from_stream(TextStream *stream, GBytes *sheet, const char *name,
                                GError **error) {
    g_autoptr(Table) table = g_new0(Table, 1);
    table->stream = stream;
    table->sheet = sheet;
    table->text = g_string_new(NULL);
    table->where = IN_FILE(g_intern_string(name));
    table->row = g_new(CsvRow, 1);
    return stream && read_header(table, error) ? g_steal_pointer(&table) : NULL;
}

Table *table_open(const char *path, GError **error) {
    g_autoptr(GBytes) head = gzip_head(path, 4);
    if (!xlsx_is_zipped(g_bytes_get_data(head, NULL), g_bytes_get_size(head)))
        return table_from_stream(text_stream_open(path, largest_file, error), NULL, path, error);
    g_autoptr(GBytes) bytes = gzip_contents(path, "the workbook", largest_file, error);
    return bytes ? table_from_bytes(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path,
                                    error)
                 : NULL;
}

Table *table_from_bytes(const void *bytes, size_t size, const char *name, GError **error) {
    GBytes *sheet = NULL;
    if (xlsx_is_zipped(bytes, size)) {
        if (!(sheet = xlsx_to_csv(bytes, size, name, error)))
            return NULL;
        bytes = g_bytes_get_data(sheet, &size);
    }
    return table_from_stream(text_stream_from_bytes(bytes, size, name), sheet, name, error);
}

void table_close(Table *table) {
    if (!table)
        return;
    text_stream_close(table->stream);
    g_string_free(table->text, TRUE);
    g_clear_pointer(&table->sheet, g_bytes_unref);
    g_strfreev(table->names);
    g_free(table->groupable_lines);
    g_free(table->row);
    g_free(table);
}

int table_column_count(const Table *table) {
    return table->column_count;
}

const char *table_column_name(const Table *table, int column) {
    return table->names[column];
}

static char *comparable(const char *name) {
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    char *plain = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL), *end = plain;
    for (const char *at = plain; *at; at++)
        if (!g_ascii_isspace(*at) && *at != '_')
            *end++ = *at;
    *end = 0;
    return plain;
}

int table_match_name(const char *name, const char *const *names) {
    int found = *name ? text_index(name, names) : -1;
    if (found >= 0)
        return found;
    g_autofree char *wanted = comparable(name);
    for (int i = 0; *wanted && found < 0 && names[i]; i++) {
        g_autofree char *candidate = comparable(names[i]);
        if (strcmp(candidate, wanted) == 0)
            found = i;
    }
    return found;
}

int table_find_column(const Table *table, const char *name) {
    return table_match_name(name, (const char *const *)table->names);
}

// As it does in files that were joined end to end.
static bool repeats_header(const Table *table) {
    for (int i = 0; i < table->column_count; i++)
        if (*table_text(table, i) != *table->names[i] ||
            strcmp(table_text(table, i), table->names[i]) != 0)
            return false;
    return csv_row_extent(table->row) > 1;
}

bool table_next_row(Table *table, GError **error) {
    while (split_row(table, error)) {
        int extent = csv_row_extent(table->row);
        if (extent > table->column_count)
            return fail_input(error, table->where,
                              "this row has %d cells, but the header on line %d has %d. Put quotes "
                              "around cells that hold the separator, and name every column.",
                              extent, table->dialect.header_line, table->column_count);
        if (extent > 0 && !repeats_header(table))
            return true;
    }
    return false;
}

Location table_location(const Table *table) {
    return table->where;
}

const char *table_text(const Table *table, int column) {
    return column >= 0 && column < table->row->count ? table->row->cells[column] : "";
}

static bool refuse_cell(const Table *table, int column, const char *complaint, GError **error) {
    const char *text = table_text(table, column);
    g_autofree char *start =
        g_utf8_substring(text, 0, MIN(QUOTED_CHARACTERS, g_utf8_strlen(text, -1)));
    return fail_input(error, table->where, "\"%s\" in row %d, column \"%s\", %s", start,
                      table->where.line, table->names[column], complaint);
}

bool table_has_decimal_comma(const Table *table) {
    return table->dialect.decimal_comma;
}

// PsychoPy writes a list, such as [0.53], where it could have stored several keys or clicks.
static bool parse_list_of_one(const char *text, double *number) {
    if (*text != '[' || !g_str_has_suffix(text, "]"))
        return false;
    g_autofree char *inner = g_strndup(text + 1, strlen(text) - 2);
    return text_to_number(inner, number);
}

// The sampled rows may have shown only one of the two kinds of number.
static bool check_thousands(Table *table, int column, CellNumber cell, GError **error) {
    if (cell.groupable && cell.mark == '.')
        table->groupable_lines[column] = table->where.line;
    table->dialect.point_unproven &= cell.mark != '.' || cell.groupable;
    table->dialect.hundreds[column] |= cell_is_hundreds(cell);
    if (!cell_is_hundreds(cell) || !table->groupable_lines[column])
        return true;
    g_autofree char *complaint = g_strdup_printf(
        "makes row %d ambiguous: its point may separate thousands or decimals. Save "
        "the file without thousands separators, or with commas between cells.",
        table->groupable_lines[column]);
    return refuse_cell(table, column, complaint, error);
}

bool table_number(Table *table, int column, double *number, GError **error) {
    const char *text = table_text(table, column);
    CellNumber cell;
    if (!cell_number_parse(text, &cell))
        return cell_word_value(text, number) || parse_list_of_one(text, number) ||
               refuse_cell(table, column,
                           table->where.line == table->first_line
                               ? "is not a number. Write a number without units or thousands "
                                 "separators, or leave the cell empty. If the row is a second "
                                 "header row, remove it."
                               : "is not a number. Write a number without units or thousands "
                                 "separators, or leave the cell empty.",
                           error);
    *number = NAN;
    const CsvDialect *dialect = &table->dialect;
    if (dialect->point_unproven && !check_thousands(table, column, cell, error))
        return false;
    bool trusted = cell.mark == '.' ? dialect->decimal_point &&
                                          !(dialect->point_unproven && dialect->hundreds[column])
                                    : dialect->decimal_comma;
    if (cell.groupable && !trusted)
        return refuse_cell(table, column,
                           "is ambiguous: the mark may separate thousands or decimals. Save the "
                           "file without thousands separators, and with one decimal mark.",
                           error);
    *number = cell.value;
    return true;
}
