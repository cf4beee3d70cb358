#include "base/csv/cell_number.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15 // a double holds any whole number of this length, and any such power of ten
};

static const double powers_of_ten[EXACT_DIGITS + 1] = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static const char *read_digits(const char *text, guint64 *whole) {
    for (; *text >= '0' && *text <= '9'; text++)
        *whole = *whole * 10 + (guint64)(*text - '0');
    return text;
}

static bool parse_in_full(const char *text, char mark, double *value) {
    if (mark != ',')
        return text_to_number(text, value);
    g_autofree char *copy = g_strdup(text);
    return text_to_number(g_strdelimit(copy, ",", '.'), value);
}

bool cell_number_parse(const char *text, CellNumber *number) {
    bool typeset_minus = *text == '\xe2' && g_str_has_prefix(text, "−");
    bool negative = typeset_minus || *text == '-';
    text += typeset_minus ? strlen("−") : negative || *text == '+';
    guint64 whole = 0;
    const char *mark = read_digits(text, &whole);
    number->mark = *mark == '.' || *mark == ',' ? *mark : 0;
    const char *end = number->mark ? read_digits(mark + 1, &whole) : mark;
    ptrdiff_t before = mark - text, after = number->mark ? end - mark - 1 : 0;
    if (before + after == 0)
        return false;
    number->groupable = after == 3 && before >= 1 && before <= 3 && *text != '0' && !*end;
    // One division of two exact numbers is rounded correctly, just as strtod's result is.
    if (!*end && before + after <= EXACT_DIGITS)
        number->value = (double)whole / powers_of_ten[after];
    else if (!parse_in_full(text, number->mark, &number->value))
        return false;
    if (negative)
        number->value = -number->value;
    return true;
}

bool cell_is_hundreds(CellNumber number) {
    return !number.mark && fabs(number.value) >= 100 && fabs(number.value) < 1000;
}

bool cell_is_missing(const char *text) {
    static const char *const words[] = {"", "NA", "N/A", "#N/A", "NaN", "NULL", "#NULL!", "."};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

static const char *const written_for_nothing[] = {"NA",   "<NA>",      "N/A",  "#N/A", "NaN",
                                                  "nan",  "NaT",       "NULL", "null", "#NULL!",
                                                  "None", "undefined", "[]",   "--",   NULL};

bool cell_word_value(const char *text, double *value) {
    bool yes = g_ascii_strcasecmp(text, "true") == 0, no = g_ascii_strcasecmp(text, "false") == 0;
    *value = yes ? 1 : no ? 0 : NAN;
    for (const char *const *word = written_for_nothing; !yes && !no && *word; word++)
        if (g_ascii_strcasecmp(text, *word) == 0)
            return true;
    return yes || no || cell_is_missing(text);
}

bool cell_looks_missing(const char *text) {
    return text_index(text, written_for_nothing) >= 0;
}
