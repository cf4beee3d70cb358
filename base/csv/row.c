#include "base/csv/row.h"

#include <csv.h>
#include <string.h>

// Spreadsheets leave no-break spaces, and joined files leave byte-order marks.
static bool is_blank(const char *character) {
    if (!(*character & 0x80))
        return g_ascii_isspace(*character);
    gunichar code = g_utf8_get_char(character);
    return g_unichar_isspace(code) || code == 0xfeff || code == 0x200b;
}

static char *trim(char *start, char *end) {
    while (start < end && is_blank(start))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    *end = 0;
    return start;
}

static inline void add_cell(CsvRow *row, char *start, char *end) {
    *end = 0;
    bool bare = start == end || ((signed char)*start > ' ' && (signed char)end[-1] > ' ');
    row->cells[row->count++] = bare ? start : trim(start, end);
}

// Nearly every row is one line whose quotes, if any, merely wrap whole cells. Splitting those here
// is several times faster than libcsv. False for any other row.
static bool split_simple(CsvRow *row, const char *text, size_t length, char separator) {
    char *at = memcpy(row->storage, text, length + 1);
    for (row->count = 0; row->count < CSV_MOST_CELLS; at++) {
        while (*at == ' ')
            at++;
        bool quoted = *at == '"';
        at += quoted;
        char *start = at, closer = quoted ? '"' : separator;
        while (*at != closer && *at != '\n')
            at++;
        char *end = at;
        if (quoted && (*at++ != '"' || (*at != separator && *at != '\n')))
            return false;
        bool last = *at == '\n';
        add_cell(row, start, end);
        if (last)
            return true;
    }
    return false;
}

typedef struct {
    CsvRow *row;
    char *free; // in the row's storage
    bool ended, overflowed;
} Collector;

static void collect_cell(void *text, size_t size, void *data) {
    Collector *collector = data;
    collector->overflowed |= collector->row->count == CSV_MOST_CELLS;
    if (collector->overflowed)
        return;
    if (size > 0)
        memcpy(collector->free, text, size);
    add_cell(collector->row, collector->free, collector->free + size);
    collector->free += size + 1;
}

static void collect_end(G_GNUC_UNUSED int character, void *data) {
    ((Collector *)data)->ended = true;
}

static int is_space(unsigned char character) {
    return character == ' ';
}

static CsvResult split_quoted(CsvRow *row, const char *text, char separator) {
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_space_func(&parser, is_space);
    csv_set_blk_size(&parser, 4096);
    Collector collector = {row, row->storage};
    CsvResult result = CSV_ROW;
    row->count = row->line_count = 0;
    row->size = 0;
    while (result == CSV_ROW && !collector.ended) {
        const char *line = text + row->size;
        size_t length = strcspn(line, "\n") + 1;
        row->size += length;
        row->line_count++;
        if (row->size > CSV_LONGEST_ROW)
            result = CSV_TOO_LARGE;
        else if (!line[length - 1])
            result = CSV_UNFINISHED;
        else if (csv_parse(&parser, line, length, collect_cell, collect_end, &collector) != length)
            result = CSV_STRAY_QUOTE;
    }
    csv_free(&parser);
    return collector.overflowed ? CSV_TOO_LARGE : result;
}

CsvResult csv_row_split(CsvRow *row, const char *text, char separator) {
    const char *end = strchr(text, '\n');
    size_t length = end ? (size_t)(end - text) : strlen(text);
    if (length >= CSV_LONGEST_ROW)
        return CSV_TOO_LARGE;
    if (!end)
        return CSV_UNFINISHED;
    row->size = length + 1;
    row->line_count = 1;
    return split_simple(row, text, length, separator) ? CSV_ROW
                                                      : split_quoted(row, text, separator);
}

int csv_row_extent(const CsvRow *row) {
    int extent = row->count;
    while (extent > 0 && !*row->cells[extent - 1])
        extent--;
    return extent;
}
