#include "analysis/report/typeset.h"

#include <glib.h>

// Rules act on escaped text, and none can match a part of an entity.
typedef struct {
    const char *pattern, *replacement;
    GRegex *compiled;
} Substitution;

static Substitution unbroken = {
    "(?<=[ (])(?:(?:F|t|χ²)\\([\\d., N=]+\\)|[pdWNnMVε]|dz|SD|ηp²) (?:=|&[lg]t;) "
    "-?[\\d.]*\\d|(?<=CI )\\[[-\\d., e]+\\]",
    "<span class=\"unbroken\">\\0</span>"};
static Substitution sentence_symbols = {"(?<=[ (>])([FtpdWNnMV]|dz|SD)(?=\\(\\d| = | &[lg]t; )",
                                        "<i>\\1</i>"};
static Substitution heading_symbols = {"(?<![^ ])([FtpdWnM]|SD|Mdn|df)(?=$|\\d)", "<i>\\1</i>"};
static Substitution subscripts = {"(η|<i>d)([pGz])(?=²|</i>)", "\\1<sub>\\2</sub>"};
static Substitution minus = {"(?<![^ \\[])-(?=\\.?\\d)", "−"};

static char *typeset(const char *text, Substitution *const *rules) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *html = g_markup_escape_text(valid, -1);
    for (; *rules; rules++) {
        Substitution *rule = *rules;
        if (!rule->compiled)
            rule->compiled = g_regex_new(rule->pattern, 0, 0, NULL);
        g_autofree char *before = html;
        html = g_regex_replace(rule->compiled, before, -1, 0, rule->replacement, 0, NULL);
    }
    return html;
}

char *typeset_sentence(const char *text) {
    return typeset(text,
                   (Substitution *[]){&unbroken, &sentence_symbols, &subscripts, &minus, NULL});
}

char *typeset_heading(const char *text) {
    return typeset(text, (Substitution *[]){&heading_symbols, &subscripts, NULL});
}

char *typeset_number(const char *text) {
    return typeset(text, (Substitution *[]){&subscripts, &minus, NULL});
}
