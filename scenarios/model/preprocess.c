#include "scenarios/model/preprocess.h"

#include "base/io/text_file.h"

#include <string.h>

GBytes *model_cut_short(Location where, const char *sign, GError **error) {
    fail_input(error, where, "the file is truncated: %s. Copy or export it again.", sign);
    return NULL;
}

char *model_decode(GBytes *bytes, const char *path, GError **error) {
    return text_file_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, error);
}

// Assimp skips an indented line, takes spaces at the end of one for part of a name, and may miss an
// unended last line.
GBytes *model_tidy(const char *text) {
    GString *tidy = g_string_sized_new(strlen(text) + 1);
    while (*text) {
        if (tidy->len < 2 || tidy->str[tidy->len - 2] != '\\') // which continues a line
            text += strspn(text, " \t");
        size_t length = strcspn(text, "\n"), kept = length;
        while (kept > 0 && g_ascii_isspace(text[kept - 1]))
            kept--;
        g_string_append_c(g_string_append_len(tidy, text, (gssize)kept), '\n');
        text += length + (text[length] != '\0');
    }
    return g_string_free_to_bytes(tidy);
}

GBytes *model_text(GBytes *bytes, const char *path, GError **error) {
    g_autofree char *text = model_decode(bytes, path, error);
    return text ? model_tidy(text) : NULL;
}
