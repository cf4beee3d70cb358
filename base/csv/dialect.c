#include "base/csv/dialect.h"

#include "base/csv/cell_number.h"

#include <string.h>

enum {
    SAMPLED_ROWS = 500,
    MOST_TITLES = 8,
    SAMPLED_BYTES = 1 << 18,
};

typedef struct {
    size_t offset;
    int line;
    int count, extent, filled, numbers; // of cells
    bool after_gap, comment;
} RowShape;

// The first rows that are not empty, as one separator splits them.
typedef struct {
    char separator;
    int count;
    RowShape rows[SAMPLED_ROWS];
    bool sure_point, sure_comma; // some number has this mark, and not between thousands
    bool hundreds;               // some whole number has three digits
    bool column_hundreds[CSV_MOST_CELLS];
    bool overflowed; // the last row is past the limits
} DialectSample;

static void describe_cells(DialectSample *sample, RowShape *shape, const CsvRow *row) {
    shape->count = row->count;
    shape->extent = csv_row_extent(row);
    shape->comment = g_str_has_prefix(row->cells[0], "# ");
    for (int i = 0; i < shape->extent; i++) {
        shape->filled += *row->cells[i] != 0;
        CellNumber number;
        if (!cell_number_parse(row->cells[i], &number))
            continue;
        shape->numbers++;
        sample->sure_point |= number.mark == '.' && !number.groupable;
        sample->sure_comma |= number.mark == ',' && !number.groupable;
        sample->hundreds |= !number.mark && number.value >= 100 && number.value < 1000;
        sample->column_hundreds[i] |= cell_is_hundreds(number);
    }
}

static void take_sample(DialectSample *sample, const char *text, RowShape next, char separator,
                        CsvRow *row) {
    *sample = (DialectSample){separator};
    while (sample->count < SAMPLED_ROWS && next.offset < SAMPLED_BYTES) {
        RowShape shape = next;
        CsvResult result = csv_row_split(row, text + next.offset, separator);
        if (result != CSV_ROW) {
            // Counted as one cell. If it lies in the table, reading it will name the fault.
            const char *end = strchr(text + next.offset, '\n');
            if (!end && !text[next.offset])
                return;
            shape.count = shape.extent = shape.filled = 1;
            sample->rows[sample->count++] = shape;
            sample->overflowed = result == CSV_TOO_LARGE;
            if (!end || result != CSV_STRAY_QUOTE)
                return;
            next = (RowShape){(size_t)(end + 1 - text), next.line + 1};
            continue;
        }
        describe_cells(sample, &shape, row);
        if (shape.filled > 0)
            sample->rows[sample->count++] = shape;
        next = (RowShape){next.offset + row->size, next.line + row->line_count,
                          .after_gap = shape.filled == 0};
    }
}

static int rows_with_several_cells(const DialectSample *sample) {
    int count = 0;
    for (int i = 0; i < sample->count; i++)
        count += sample->rows[i].count > 1;
    return count;
}

// The commonest extent; of two as common, the wider.
static int usual_width(const DialectSample *sample) {
    int width = 0, most = 0;
    for (int i = 0; i < sample->count; i++) {
        int extent = sample->rows[i].extent, count = 0;
        for (int j = i; j < sample->count; j++)
            count += sample->rows[j].extent == extent;
        if (count > most || (count == most && extent > width)) {
            most = count;
            width = extent;
        }
    }
    return width;
}

// Whether a row that could be the header is a caption, with a likelier header just below it.
static bool is_caption(const DialectSample *sample, int index, int width) {
    const RowShape *row = &sample->rows[index], *next = row + 1;
    if (index + 2 >= sample->count)
        return false;
    if (row->comment)
        return true;
    bool next_heads_numbers = next->numbers == 0 && next[1].numbers > 0 && next->filled >= width;
    bool set_apart = next->after_gap && !next[1].after_gap;
    return next_heads_numbers && (row->extent < width || set_apart || width == 1);
}

static int find_header(const DialectSample *sample) {
    // With no table above it, the row that is too large is the header, and reading it will say so.
    if (sample->overflowed && sample->count <= MOST_TITLES && rows_with_several_cells(sample) == 0)
        return sample->count - 1;
    int width = usual_width(sample);
    for (int i = 0; i < sample->count; i++) {
        const RowShape *row = &sample->rows[i];
        if (row->filled * 2 <= width || is_caption(sample, i, width))
            continue;
        // A row of numbers is data, so the sparse row above it was the header after all.
        return i > 0 && row->numbers * 2 >= row->filled ? i - 1 : i;
    }
    return 0;
}

// Excel's first line `sep=;`, which other programs may have quoted or padded. Gives 0 for none.
static char stated_separator(const char *text) {
    text += *text == '"';
    if (g_ascii_strncasecmp(text, "sep=", 4) != 0 || !text[4] || !strchr(",;\t|:", text[4]))
        return 0;
    return text[5 + strspn(text + 5, "\",;\t ")] == '\n' ? text[4] : 0;
}

// The right separator splits the header and the most rows. Commas come last because they also
// occur within numbers and sentences.
static char likeliest_separator(DialectSample *sample, const char *text, RowShape start,
                                CsvRow *scratch) {
    char best = '\t'; // which leaves the cells of a single column whole
    int most = 0;
    for (const char *separator = "\t;,|"; *separator; separator++) {
        take_sample(sample, text, start, *separator, scratch);
        if (sample->count == 0)
            return *separator; // the file holds nothing else
        int count = rows_with_several_cells(sample);
        if (most == 0 && count == 0 && sample->overflowed)
            best = *separator;
        if (count > most && sample->rows[find_header(sample)].count > 1) {
            most = count;
            best = *separator;
        }
    }
    // R's write.table puts spaces between quoted names.
    bool spaced =
        most == 0 && *text == '"' && g_strstr_len(text, (gssize)strcspn(text, "\n"), "\" \"");
    return spaced ? ' ' : best;
}

CsvDialect csv_dialect_detect(const char *text, char separator, CsvRow *scratch) {
    g_autofree DialectSample *sample = g_new(DialectSample, 1);
    char stated = separator ? 0 : stated_separator(text);
    RowShape start = {stated ? strcspn(text, "\n") + 1 : 0, stated ? 2 : 1};
    if (!separator)
        separator = stated ? stated : likeliest_separator(sample, text, start, scratch);
    take_sample(sample, text, start, separator, scratch);
    const RowShape *header = &sample->rows[find_header(sample)];
    CsvDialect dialect = {separator, header->offset, header->line, sample->sure_point,
                          sample->sure_comma};
    if (!sample->sure_point && !sample->sure_comma) {
        // Go by custom. Against it, 987 beside 1.234 suggests thousands.
        dialect.decimal_point = separator != ';' || !sample->hundreds;
        dialect.decimal_comma = separator == ';' || (separator != ',' && !sample->hundreds);
        dialect.point_unproven = separator != ',';
        memcpy(dialect.hundreds, sample->column_hundreds, sizeof dialect.hundreds);
    }
    return dialect;
}
