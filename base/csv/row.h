// Splits one row of CSV text into trimmed cells.
#pragma once

#include <glib.h>
#include <stdbool.h>

enum {
    CSV_MOST_CELLS = 20000,
    CSV_LONGEST_ROW = 1 << 20, // bytes
};

typedef struct {
    int count, line_count;
    size_t size; // of the row in the text, with its line end
    char *cells[CSV_MOST_CELLS];
    char storage[CSV_LONGEST_ROW + 1];
} CsvRow;

typedef enum {
    CSV_ROW,
    CSV_UNFINISHED, // the text ends before the row does
    CSV_STRAY_QUOTE,
    CSV_TOO_LARGE,
} CsvResult;

// `text` has LF line ends and ends with a zero byte.
CsvResult csv_row_split(CsvRow *row, const char *text, char separator);

// How many cells there are up to the last one that is not empty.
int csv_row_extent(const CsvRow *row);
