// Works out how a CSV file was saved, from its first rows.
#pragma once

#include "base/csv/row.h"

typedef struct {
    char separator;
    size_t header_offset;
    int header_line; // from 1; 0 if there are no rows
    // Whether "1.234" and "1,234" can be trusted to be fractions in this file.
    bool decimal_point, decimal_comma;
} CsvDialect;

// `scratch` is overwritten.
CsvDialect csv_dialect_detect(const char *text, CsvRow *scratch);
