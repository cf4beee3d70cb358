// Emphasis and key caps, with md4c. Pages take less than CommonMark, and judge the edges of
// emphasis more simply, so the text is first put into CommonMark that means the same.
#include "harness/screens/markdown.h"

#include <md4c.h>
#include <stdbool.h>
#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"
// These steer md4c as a letter and a space would, and are not shown.
#define AS_LETTER "\xef\xb7\x90" // U+FDD0, which Unicode keeps for a program's own use
#define AS_SPACE "\f"

// Writes a run of * or _ so that each sign can only close, only open, or neither, and gives its
// length. CommonMark alone sees no emphasis in **Note:**this, which is how Chinese is written.
static int add_signs(GString *out, const char *text, const char *at, int *unclosed) {
    int length = (int)strspn(at, *at == '*' ? "*" : "_");
    gunichar before = at > text ? g_utf8_get_char(g_utf8_prev_char(at)) : ' ';
    gunichar after = at[length] ? g_utf8_get_char(at + length) : ' ';
    // Neither file_name_here nor 2*3*4 is emphasis.
    bool product = g_unichar_isdigit(before) && g_unichar_isdigit(after);
    bool closes =
        !product && !g_unichar_isspace(before) && !(*at == '_' && g_unichar_isalnum(after));
    bool opens =
        !product && !g_unichar_isspace(after) && !(*at == '_' && g_unichar_isalnum(before));
    int closing = closes ? MIN(length, *unclosed) : 0;
    *unclosed += (opens ? length - closing : 0) - closing;
    g_string_append_printf(out, AS_LETTER "%.*s" AS_SPACE "%.*s%s", closing, at, length - closing,
                           at, opens ? AS_LETTER : AS_SPACE);
    return length;
}

static char *to_commonmark(const char *text) {
    GString *out = g_string_new(AS_LETTER);
    int unclosed[2] = {0};
    for (const char *at = text; *at; at++) {
        const char *key_end = *at == '`' ? strchr(at + 1, '`') : NULL;
        if (key_end && key_end > at + 1) {
            g_string_append_printf(out, "`" AS_LETTER "%.*s`" AS_LETTER, (int)(key_end - at - 1),
                                   at + 1);
            at = key_end;
        } else if (*at == '*' || *at == '_') {
            at += add_signs(out, text, at, &unclosed[*at == '*']) - 1;
        } else {
            g_string_append(out, key_end ? "\\`" : "");
            at += key_end || (*at == '\\' && g_ascii_ispunct(at[1]));
            g_string_append_printf(out, "%s%c", g_ascii_ispunct(*at) ? "\\" : "", *at);
        }
    }
    // On one line, nothing can start a block.
    return g_strdelimit(g_string_free(g_string_append(out, AS_LETTER), FALSE), "\n", '\v');
}

typedef struct {
    GString *shown;
    PangoAttrList *attributes;
    int depths[MD_SPAN_CODE + 1];
    size_t starts[MD_SPAN_CODE + 1];
} SpanReader;

static int pass_block(MD_BLOCKTYPE type G_GNUC_UNUSED, void *detail G_GNUC_UNUSED,
                      void *data G_GNUC_UNUSED) {
    return 0;
}

static int enter_span(MD_SPANTYPE type, void *detail G_GNUC_UNUSED, void *data) {
    SpanReader *reader = data;
    if (type == MD_SPAN_CODE)
        g_string_append_unichar(reader->shown, KEY_CAP_START);
    if (reader->depths[type]++ == 0)
        reader->starts[type] = reader->shown->len;
    g_string_append(reader->shown, type == MD_SPAN_CODE ? NO_BREAK_SPACE NO_BREAK_SPACE : "");
    return 0;
}

static int leave_span(MD_SPANTYPE type, void *detail G_GNUC_UNUSED, void *data) {
    SpanReader *reader = data;
    if (--reader->depths[type] > 0)
        return 0;
    g_string_append(reader->shown, type == MD_SPAN_CODE ? NO_BREAK_SPACE NO_BREAK_SPACE : "");
    PangoAttribute *look = type == MD_SPAN_CODE ? pango_attr_scale_new(0.85)
                           : type == MD_SPAN_EM ? pango_attr_style_new(PANGO_STYLE_ITALIC)
                                                : pango_attr_weight_new(PANGO_WEIGHT_BOLD);
    look->start_index = (guint)reader->starts[type];
    look->end_index = (guint)reader->shown->len;
    pango_attr_list_insert(reader->attributes, look);
    if (type == MD_SPAN_CODE)
        g_string_append_unichar(reader->shown, KEY_CAP_END);
    return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data) {
    GString *shown = ((SpanReader *)data)->shown;
    for (const char *at = text; at < text + size; at++)
        if (strncmp(at, AS_LETTER, strlen(AS_LETTER)) == 0)
            at += strlen(AS_LETTER) - 1;
        else if (type == MD_TEXT_CODE && *at == ' ')
            g_string_append(shown, NO_BREAK_SPACE);
        else if (*at != *AS_SPACE)
            g_string_append_c(shown, *at == '\v' ? '\n' : *at);
    return 0;
}

char *markdown_emphasis(const char *text, PangoAttrList *attributes) {
    static const MD_PARSER parser = {0,          0,          pass_block, pass_block,
                                     enter_span, leave_span, add_text};
    g_autofree char *source = to_commonmark(text);
    SpanReader reader = {g_string_new(NULL), attributes};
    md_parse(source, (MD_SIZE)strlen(source), &parser, &reader);
    return g_string_free(reader.shown, FALSE);
}

char *markdown_escape(const char *text) {
    GString *literal = g_string_new(NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *letter = valid; *letter; letter++) {
        if (strchr("\\*_`![", *letter))
            g_string_append_c(literal, '\\');
        g_string_append_c(literal, *letter);
    }
    return g_string_free(literal, FALSE);
}
