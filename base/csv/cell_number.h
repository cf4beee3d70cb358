// Numbers as spreadsheets write them, with either decimal mark.
#pragma once

#include <stdbool.h>

typedef struct {
    double value;   // with the mark read as a decimal mark
    char mark;      // '.', ',' or 0 for none
    bool groupable; // as "1,234" is: the mark might separate thousands
} CellNumber;

bool cell_number_parse(const char *text, CellNumber *number);
// Whether it is a whole number of three digits, beside which 1.250 may well be one of four.
bool cell_is_hundreds(CellNumber number);

// Whether the text is empty, or is how R, SPSS, Stata or a spreadsheet writes "no value".
bool cell_is_missing(const char *text);
// The words that count only where a number is expected: TRUE and FALSE give 1 and 0. Those above
// give NaN, and so do Python's and JavaScript's, such as None.
bool cell_word_value(const char *text, double *value);
// Whether it is spelled just as a program writes "no value". The level `none` is not.
bool cell_looks_missing(const char *text);
