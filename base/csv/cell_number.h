// Numbers as spreadsheets write them, with either decimal mark.
#pragma once

#include <stdbool.h>

typedef struct {
    double value;   // with the mark read as a decimal mark
    char mark;      // '.', ',' or 0 for none
    bool groupable; // as "1,234" is: the mark might separate thousands
} CellNumber;

bool cell_number_parse(const char *text, CellNumber *number);

// Whether the text is empty, or is how R, SPSS, Stata or a spreadsheet writes "no value".
bool cell_is_missing(const char *text);
