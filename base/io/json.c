#include "base/io/json.h"

#include "base/text.h"

static gboolean rewrite_number(const GMatchInfo *match, GString *text, G_GNUC_UNUSED void *data) {
    g_autofree char *number = g_match_info_fetch(match, 0);
    g_string_append(text, number_text(g_ascii_strtod(number, NULL)).text);
    return FALSE;
}

// JSON-GLib 1.6 writes 1e30 as 1e+30.0, and leaves U+001F unescaped.
char *json_document_text(JsonNode *root) {
    g_autofree char *raw = json_to_string(root, TRUE);
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    // Only a number ends a line without a quote or a bracket after its digits.
    g_autoptr(GRegex) numbers =
        g_regex_new("(?<= )-?[0-9][-+.e0-9]*(?=,?\n)", G_REGEX_RAW, 0, NULL);
    g_autofree char *mended =
        g_regex_replace_eval(numbers, valid, -1, 0, 0, rewrite_number, NULL, NULL);
    GString *text = g_string_new(mended);
    g_string_replace(text, "\x1f", "\\u001f", 0);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}
