// Works out how a CSV file was saved, from its first rows.
#pragma once

#include "base/csv/row.h"

typedef struct {
    char separator;
    size_t header_offset;
    int header_line; // from 1; 0 if there are no rows
    // Whether "1.234" and "1,234" can be trusted to be fractions in this file.
    bool decimal_point, decimal_comma;
    // Only custom speaks for the point, so it is not trusted in a column with numbers such as 987.
    bool point_unproven;
    bool hundreds[CSV_MOST_CELLS]; // for each column
} CsvDialect;

// `separator` is 0 unless it is known. `scratch` is overwritten.
CsvDialect csv_dialect_detect(const char *text, char separator, CsvRow *scratch);
